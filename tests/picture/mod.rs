//! PNG files, read and written without the program's help.

#![allow(dead_code, reason = "each test uses a part")]

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use png::{ColorType, Decoder, Encoder, Transformations};

#[derive(PartialEq, Eq)]
pub struct Picture {
    pub width: usize,
    pub rgba: Vec<u8>,
}

impl Picture {
    pub fn read(path: &Path) -> Self {
        let mut decoder = Decoder::new(BufReader::new(File::open(path).unwrap()));
        decoder.set_transformations(Transformations::ALPHA);
        let mut reader = decoder.read_info().unwrap();
        let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut rgba).unwrap();
        assert_eq!(frame.color_type, ColorType::Rgba);
        Self { width: frame.width as usize, rgba }
    }

    pub fn encode(&self) -> Vec<u8> {
        let (mut bytes, height) = (Vec::new(), self.rgba.len() / 4 / self.width);
        let mut encoder = Encoder::new(&mut bytes, self.width as u32, height as u32);
        encoder.set_color(ColorType::Rgba);
        encoder.write_header().unwrap().write_image_data(&self.rgba).unwrap();
        bytes
    }

    pub fn rgb(&self, x: usize, y: usize) -> &[u8] {
        &self.rgba[4 * (y * self.width + x)..][..3]
    }
}
