//! Pixels in memory, with no tie to a file format or a window.

use serde::{Deserialize, Serialize};

/// Red, green, blue and straight alpha. Files spell it `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Colour(pub [u8; 4]);

impl Colour {
    /// No colour at all.
    pub const CLEAR: Self = Self([0; 4]);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// This colour painted over an opaque one.
    fn over(self, under: Self) -> Self {
        let alpha = u32::from(self.0[3]);
        let mix = |channel: usize| {
            let (top, bottom) = (u32::from(self.0[channel]), u32::from(under.0[channel]));
            ((top * alpha + bottom * (255 - alpha)) / 255) as u8
        };
        Self([mix(0), mix(1), mix(2), self.0[3].max(under.0[3])])
    }
}

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6);
        let value = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let [_, red, green, blue] =
            value.ok_or_else(|| format!("\"{text}\" is not a colour like #1a2b3c"))?.to_be_bytes();
        Ok(Self::rgb(red, green, blue))
    }
}

impl From<Colour> for String {
    fn from(Colour([red, green, blue, _]): Colour) -> Self {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

/// An RGBA image.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// A picture of one colour.
    pub fn filled(width: u32, height: u32, colour: Colour) -> Self {
        Self { width, height, pixels: vec![colour.0; width as usize * height as usize] }
    }

    /// A picture from pixels in reading order, if their number fits the size.
    pub fn from_pixels(width: u32, height: u32, pixels: Vec<[u8; 4]>) -> Option<Self> {
        (pixels.len() == width as usize * height as usize).then_some(Self { width, height, pixels })
    }

    /// A picture whose colours come from a function of `x` and `y`.
    pub(crate) fn from_fn(width: u32, height: u32, colour: impl Fn(u32, u32) -> Colour) -> Self {
        let points = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        Self { width, height, pixels: points.map(|(x, y)| colour(x, y).0).collect() }
    }

    /// Squares of one size in rows of `columns`, as a sprite sheet has them.
    pub(crate) fn sheet(squares: &[Self], side: u32, columns: u32) -> Self {
        let rows = (squares.len() as u32).div_ceil(columns).max(1);
        Self::from_fn(columns * side, rows * side, |x, y| {
            let square = squares.get((y / side * columns + x / side) as usize);
            square.map_or(Colour::CLEAR, |square| square.pixel(x % side, y % side))
        })
    }

    /// The picture as a square of another size, by nearest neighbour.
    pub(crate) fn resized(&self, side: u32) -> Self {
        Self::from_fn(side, side, |x, y| self.pixel(x * self.width / side, y * self.height / side))
    }

    /// Pixels across.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// Pixels down.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Four bytes a pixel, in reading order.
    pub fn rgba(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// The colour of a pixel. Outside the picture it is clear.
    pub fn pixel(&self, x: u32, y: u32) -> Colour {
        self.position(x, y).map_or(Colour::CLEAR, |position| Colour(self.pixels[position]))
    }

    /// Paints over a pixel, if it is inside.
    pub fn blend(&mut self, x: u32, y: u32, colour: Colour) {
        if let Some(position) = self.position(x, y) {
            self.pixels[position] = colour.over(Colour(self.pixels[position])).0;
        }
    }

    fn position(&self, x: u32, y: u32) -> Option<usize> {
        (x < self.width && y < self.height).then(|| y as usize * self.width as usize + x as usize)
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Picture({}x{})", self.width, self.height)
    }
}
