//! Matches a typed name, header or label to the known ones. An exact match comes first, and then one that ignores
//! letter case. If there is neither, [`nearest`] finds a close spelling for the error message to suggest.

/// Only this many characters of two texts are compared for nearness.
const COMPARED: usize = 40;

/// The form in which letter case, runs of spaces and the shape of an apostrophe make no difference.
pub(crate) fn folded(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        folded.extend((!folded.is_empty()).then_some(' '));
        folded.extend(word.chars().flat_map(char::to_lowercase).map(|c| match c {
            '’' | 'ʼ' => '\'',
            'ς' => 'σ',
            _ => c,
        }));
    }
    folded
}

/// The indices of the `texts` that `typed` stands for: those equal to it, or if there are none, those equal once
/// folded.
pub(crate) fn matches(typed: &str, texts: &[&str]) -> Vec<usize> {
    let those =
        |test: &dyn Fn(&str) -> bool| -> Vec<usize> { (0..texts.len()).filter(|&index| test(texts[index])).collect() };
    let exact = those(&|text| text == typed);
    let typed_folded = folded(typed);
    if exact.is_empty() { those(&|text| folded(text) == typed_folded) } else { exact }
}

/// The text that `typed` is most likely a slip for, if any is close. One that has it as a word, or starts with it, is.
pub(crate) fn nearest<'a>(typed: &str, texts: &[&'a str]) -> Option<&'a str> {
    let typed = folded(typed);
    let length = typed.chars().count();
    let slips = |text: &str| {
        let text = folded(text);
        let is_part = text.split(|c: char| !c.is_alphanumeric()).any(|word| word == typed);
        if is_part || (length >= 3 && text.starts_with(&typed)) { 1 } else { distance(&typed, &text) }
    };
    let candidates = texts.iter().filter(|text| !text.is_empty()).map(|&text| (slips(text), text));
    let (slips, text) = candidates.min_by_key(|(slips, _)| *slips)?;
    // Two letters that trade places are two slips. A text of one letter is as near to any other.
    (slips <= length.div_ceil(3).max(length.min(4) / 2).min(length.saturating_sub(1))).then_some(text)
}

/// The Levenshtein distance.
pub(crate) fn distance(one: &str, other: &str) -> usize {
    let other: Vec<char> = other.chars().take(COMPARED).collect();
    let mut costs: Vec<usize> = (0..=other.len()).collect();
    for (a, done) in one.chars().take(COMPARED).zip(1..) {
        let mut diagonal = std::mem::replace(&mut costs[0], done);
        for (at, &b) in other.iter().enumerate() {
            let cost = (diagonal + usize::from(a != b)).min(costs[at] + 1).min(costs[at + 1] + 1);
            diagonal = std::mem::replace(&mut costs[at + 1], cost);
        }
    }
    costs[other.len()]
}
