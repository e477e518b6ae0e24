//! Text in the encodings and line ends that files come in.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or, failing those, Windows-1252, and makes all line ends `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let encoding: &Encoding = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared_encoding(bytes).unwrap_or(WINDOWS_1252),
    };
    // A byte-order mark overrides the guess.
    let (text, ..) = encoding.decode(bytes);
    // DOS editors end a file with Ctrl+Z.
    text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n")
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
    fn every_encoding_and_line_end_gives_the_same_text() {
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
        }
    }
}
