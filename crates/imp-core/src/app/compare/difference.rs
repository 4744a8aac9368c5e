//! Two texts, line against line.

use crate::app::protocol::compare::DiffLine;
use crate::syntax::print::counted;

/// Lines of each text that are matched up, from the first that differs. The time is its square.
const MATCHED_LINES: usize = 250;
/// Common lines kept on each side of a change.
const CONTEXT: usize = 6;
const LINE_CHARACTERS: usize = 200;

pub(super) fn difference(first: &str, second: &str) -> Vec<DiffLine> {
    let (first, second): (Vec<&str>, Vec<&str>) = (first.lines().collect(), second.lines().collect());
    let before = first.iter().zip(&second).take_while(|(a, b)| a == b).count();
    let (old, new) = (&first[before..], &second[before..]);
    let after = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    let is_cut = old.len().max(new.len()) - after > MATCHED_LINES;
    let [old_part, new_part] = [old, new].map(|lines| &lines[..(lines.len() - after).min(MATCHED_LINES)]);

    let (mut lines, mut common) = (Vec::new(), first[..before].to_vec());
    for result in diff::slice(old_part, new_part) {
        let changed = match result {
            diff::Result::Both(line, _) => {
                common.push(line);
                continue;
            }
            diff::Result::Left(line) => DiffLine::First(abridged(line)),
            diff::Result::Right(line) => DiffLine::Second(abridged(line)),
        };
        lines.extend(folded(&std::mem::take(&mut common)));
        lines.push(changed);
    }
    if is_cut {
        lines.push(DiffLine::Gap("The rest is too long to show.".into()));
    } else {
        common.extend(&old[old.len() - after..]);
        lines.extend(folded(&common));
    }
    lines
}

/// Common lines, without the middle of a long stretch.
fn folded(common: &[&str]) -> Vec<DiffLine> {
    let both = |lines: &[&str]| lines.iter().map(|line| DiffLine::Both(abridged(line))).collect::<Vec<_>>();
    if common.len() <= 3 * CONTEXT {
        return both(common);
    }
    let gap =
        DiffLine::Gap(format!("{} in common", counted((common.len() - 2 * CONTEXT) as u64, "more line")));
    [both(&common[..CONTEXT]), vec![gap], both(&common[common.len() - CONTEXT..])].concat()
}

fn abridged(line: &str) -> String {
    line.char_indices()
        .nth(LINE_CHARACTERS)
        .map_or_else(|| line.into(), |(cut, _)| format!("{}…", &line[..cut]))
}
