//! DATA is a zlib stream, which ends in its own checksum, in URL-safe base64, and then a `z`.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::Error;

/// Base64 may end in `-` or `_`, which chat and Markdown would leave out of the link.
const END: char = 'z';
/// Room for two programs at the limit, with JSON's escapes.
const INFLATED_BYTES: usize = 8 * crate::lang::limits::TEXT_BYTES;

pub(super) fn pack(json: &str) -> String {
    let mut data = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 9));
    data.push(END);
    data
}

pub(super) fn unpack(data: &str) -> Result<String, Error> {
    // A link copied from a sentence may bring the punctuation after it.
    let data = data.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', ']', '>', '"', '\'']);
    let data = data.strip_suffix(END).ok_or(Error::Damaged)?;
    let stream = URL_SAFE_NO_PAD.decode(data).map_err(|_| Error::Damaged)?;
    let json = decompress_to_vec_zlib_with_limit(&stream, INFLATED_BYTES).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { Error::TooLarge } else { Error::Damaged }
    })?;
    String::from_utf8(json).map_err(|_| Error::Damaged)
}
