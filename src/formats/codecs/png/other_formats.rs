//! Decoding JPEG, BMP, GIF and WebP files. Of an animation, the first frame is read.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};

use super::check_size;
use crate::formats::Fault;
use crate::map::Picture;

pub(super) fn decode(bytes: &[u8]) -> Result<Picture, Fault> {
    let decoder = decoder(bytes)?;
    let (width, height) = decoder.dimensions();
    check_size(width.into(), height.into())?;
    let pixels = DynamicImage::from_decoder(decoder).map_err(|it| damaged(&it))?.into_rgba8();
    Picture::from_pixels(width, height, pixels.pixels().map(|pixel| pixel.0).collect())
        .ok_or_else(|| Fault::new("its pixels are in a form that cannot be read"))
}

pub(super) fn dimensions(bytes: &[u8]) -> Option<(u32, u32)> {
    decoder(bytes).ok().map(|decoder| decoder.dimensions())
}

fn decoder(bytes: &[u8]) -> Result<impl ImageDecoder, Fault> {
    let format = image::guess_format(bytes).ok().filter(|format| format.reading_enabled());
    let format = format.ok_or_else(|| Fault::new("it is no PNG, JPEG, BMP, GIF or WebP file"))?;
    ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(|it| damaged(&it))
}

fn damaged(error: &ImageError) -> Fault {
    Fault::new(format!("it is not a readable image ({error})"))
}

#[cfg(test)]
mod tests {
    use image::{ImageFormat, Rgb, RgbImage};

    use crate::formats::codecs::png::{decode, dimensions};

    const FORMATS: [ImageFormat; 4] =
        [ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::Gif, ImageFormat::WebP];
    const HALVES: [[u8; 3]; 2] = [[200, 40, 40], [40, 40, 200]];

    fn sheet(format: ImageFormat) -> Vec<u8> {
        let mut bytes = std::io::Cursor::new(Vec::new());
        let pixels = RgbImage::from_fn(32, 16, |x, _| Rgb(HALVES[x as usize / 16]));
        pixels.write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    }

    #[test]
    fn each_format_is_measured_and_read() {
        for format in FORMATS {
            assert_eq!(dimensions(&sheet(format)), Some((32, 16)), "{format:?}");
            let picture = decode(&sheet(format)).unwrap();
            for (x, [red, green, blue]) in [4, 28].into_iter().zip(HALVES) {
                let pairs = picture.pixel(x, 8).0.into_iter().zip([red, green, blue, 255]);
                assert!(pairs.into_iter().all(|(a, b)| a.abs_diff(b) <= 4), "{format:?}");
            }
        }
    }

    #[test]
    fn a_file_that_is_cut_short_or_no_image_is_an_error() {
        for format in FORMATS {
            assert!(decode(&sheet(format)[..30]).is_err(), "{format:?}");
        }
        assert!(decode(b"some words").unwrap_err().cause.starts_with("it is no PNG, JPEG"));
    }

    #[test]
    fn a_huge_image_is_refused_before_it_is_decoded() {
        let mut bytes = sheet(ImageFormat::Bmp);
        // The header has the width and then the height here.
        bytes[18..26].copy_from_slice([20_000_u32.to_le_bytes(); 2].as_flattened());
        assert!(decode(&bytes).unwrap_err().cause.contains("over the limit"));
    }
}
