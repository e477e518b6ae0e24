//! Text in the encodings and line ends that files come in.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::formats::Fault;

/// Decodes UTF-8, UTF-16 or, failing those, Windows-1252, and makes all line ends `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = encoding_of(bytes);
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // DOS editors end a file with Ctrl+Z.
    with_plain_line_ends(text.trim_end_matches('\x1a'))
}

pub(super) fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A file with its text changed, in the encoding that it had. The text has its own line ends.
pub(crate) fn rewrite(
    bytes: &[u8],
    change: &mut dyn FnMut(&str) -> Result<String, Fault>,
) -> Result<Vec<u8>, Fault> {
    let (encoding, mark) = encoding_of(bytes);
    let text = change(&encoding.decode_without_bom_handling(&bytes[mark..]).0)?;
    let mut new = bytes[..mark].to_vec();
    // `encoding_rs` does not write UTF-16.
    if encoding == UTF_16LE {
        new.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        new.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else {
        new.extend_from_slice(&encoding.encode(&text).0);
    }
    Ok(new)
}

/// The encoding of a file, and the length of its byte-order mark.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    let unmarked = || match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared_encoding(bytes).unwrap_or(WINDOWS_1252),
    };
    Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(), 0))
}

/// The code page that an XML file says it is in.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    // A file that is not valid UTF-8 has been saved again by something that ignored its claim.
    Encoding::for_label(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text_and_is_kept() {
        let utf16 = |order: fn(u16) -> [u8; 2], text: &str| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        let files = [
            "aé\nb\n".into(),
            "\u{feff}aé\r\nb\r\n".into(),
            b"a\xe9\rb\r\x1a".to_vec(),
            utf16(u16::to_le_bytes, "\u{feff}aé\r\nb\n"),
            utf16(u16::to_be_bytes, "\u{feff}aé\nb\n"),
            utf16(u16::to_le_bytes, "aé\nb\n"),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes), "aé\nb\n", "{bytes:?}");
            assert_eq!(rewrite(&bytes, &mut |text| Ok(text.to_owned())).unwrap(), bytes);
        }
    }
}
