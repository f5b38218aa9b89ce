//! Editing a format picture by its pieces.
//!
//! A piece is a whole run of one symbol, so `dd` does not occur in `dddd` (MS-OSHARED 2.4.4),
//! or a quoted literal, so the `d` of Spanish `' de '` is not a day.

pub(super) fn pieces(mut picture: &str) -> Vec<&str> {
    let mut out = Vec::new();
    while let Some(first) = picture.chars().next() {
        let end = match picture.strip_prefix('\'') {
            Some(literal) => literal.find('\'').map(|close| close + 2),
            None => picture.find(|symbol| symbol != first),
        };
        let (piece, rest) = picture.split_at(end.unwrap_or(picture.len()));
        out.push(piece);
        picture = rest;
    }
    out
}

/// Passes each piece through `change`.
pub(super) fn map<'a>(picture: &'a str, change: impl FnMut(&'a str) -> &'a str) -> String {
    pieces(picture).into_iter().map(change).collect()
}

/// Replaces each run that is exactly `from`.
pub(super) fn replace(picture: &str, from: &str, to: &str) -> String {
    map(picture, |piece| if piece == from { to } else { piece })
}

/// Each run of one of `symbols`, as the text before it, the run, and the text after it.
pub(super) fn runs<'a>(
    picture: &'a str,
    symbols: &'a [char],
) -> impl Iterator<Item = (&'a str, &'a str, &'a str)> {
    let mut at = 0;
    pieces(picture).into_iter().filter_map(move |piece| {
        let start = at;
        at += piece.len();
        let parts = (picture.get(..start)?, piece, picture.get(at..)?);
        piece.starts_with(symbols).then_some(parts)
    })
}
