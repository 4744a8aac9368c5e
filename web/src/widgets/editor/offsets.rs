//! The core counts bytes, and the editor UTF-16 units.

/// Converts byte offsets, in time linear in the text if they come in order.
pub struct Units<'a> {
    text: &'a [u8],
    byte: usize,
    unit: u32,
}

/// The units that the character starting with this byte takes.
fn units_of(byte: u8) -> u32 {
    match byte {
        0x80..0xC0 => 0,
        0xF0.. => 2,
        _ => 1,
    }
}

impl<'a> Units<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), byte: 0, unit: 0 }
    }

    /// Past the end means the end.
    pub fn at(&mut self, byte: u32) -> u32 {
        let byte = self.text.len().min(byte as usize);
        let between = &self.text[byte.min(self.byte)..byte.max(self.byte)];
        let units: u32 = between.iter().copied().map(units_of).sum();
        self.unit = if byte < self.byte { self.unit - units } else { self.unit + units };
        self.byte = byte;
        self.unit
    }
}

pub fn byte_at(text: &str, unit: u32) -> u32 {
    let mut seen = 0;
    let past = text.bytes().position(|byte| {
        seen += units_of(byte);
        seen > unit
    });
    past.unwrap_or(text.len()) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_agree_with_utf16_in_any_order() {
        let text = "a≤𝑥é;";
        let mut units = Units::new(text);
        for (byte, _) in text.char_indices().rev().chain(text.char_indices()) {
            let unit = text[..byte].encode_utf16().count() as u32;
            assert_eq!(units.at(byte as u32), unit);
            assert_eq!(byte_at(text, unit), byte as u32);
        }
        assert_eq!((units.at(99), byte_at(text, 99)), (6, 11));
    }
}
