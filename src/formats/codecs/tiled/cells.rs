//! The cells of a tile layer, in each of the forms that Tiled stores them in.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::formats::Fault;
use crate::formats::codecs::common::parsed::{CellBudget, grid_of};
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::level::{Cell, Grid, Region, Size};
use crate::map::Flips;

/// The side of the chunks that are written.
const CHUNK: i32 = 16;
/// How far from the origin a chunk may be, so that sums of cells cannot overflow.
const MAX_OFFSET: i32 = 1 << 28;

/// Tiled's global tile id: a tile's number in one map, with its flips in the top bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Gid(pub u32);

impl Gid {
    const HORIZONTAL: u32 = 1 << 31;
    const VERTICAL: u32 = 1 << 30;
    const DIAGONAL: u32 = 1 << 29;
    /// The bits of the number. The fourth flag rotates hexagonal tiles, and Tiled says to clear it
    /// in maps of any kind.
    const NUMBER: u32 = (1 << 28) - 1;

    pub fn new(number: u32, flips: Flips) -> Self {
        let bit = |is_set, bit| if is_set { bit } else { 0 };
        Self(
            number & Self::NUMBER
                | bit(flips.horizontal, Self::HORIZONTAL)
                | bit(flips.vertical, Self::VERTICAL)
                | bit(flips.diagonal, Self::DIAGONAL),
        )
    }

    /// The number alone. 0 is no tile.
    pub fn number(self) -> u32 {
        self.0 & Self::NUMBER
    }

    pub fn flips(self) -> Flips {
        Flips {
            horizontal: self.0 & Self::HORIZONTAL != 0,
            vertical: self.0 & Self::VERTICAL != 0,
            diagonal: self.0 & Self::DIAGONAL != 0,
        }
    }
}

/// The cells of a layer.
pub(super) struct LayerCells {
    /// Where the top left one is in the map. It is (0, 0) unless the map is infinite.
    pub origin: Cell,
    pub gids: Grid<Gid>,
    pub is_chunked: bool,
}

impl LayerCells {
    pub fn finite(gids: Grid<Gid>) -> Self {
        Self { origin: Cell::new(0, 0), gids, is_chunked: false }
    }

    pub fn read(
        layer: &XmlElement,
        map: &XmlElement,
        budget: &mut CellBudget,
    ) -> Result<Self, Fault> {
        let data = layer.child("data").ok_or_else(|| layer.fault("it has no data"))?;
        let mut size_of = |element: &XmlElement| {
            let side = |key| element.number(key)?.map_or_else(|| map.required(key), Ok);
            budget.allow(side("width")?, side("height")?).map_err(|fault| element.fault(fault))
        };
        if map.get("infinite") != Some("1") && data.child("chunk").is_none() {
            return Ok(Self::finite(decode(data, data, size_of(layer)?)?));
        }
        let mut chunks = Vec::new();
        for chunk in data.all("chunk") {
            let corner = Cell::new(chunk.required("x")?, chunk.required("y")?);
            if [corner.x, corner.y].iter().any(|at| !(-MAX_OFFSET..=MAX_OFFSET).contains(at)) {
                return Err(chunk.fault(format!("the chunk at {corner} is too far out")));
            }
            chunks.push((corner, decode(data, chunk, size_of(chunk)?)?));
        }
        Self::of_chunks(&chunks, budget).map_err(|fault| layer.fault(fault))
    }

    /// Joins the chunks of an infinite map, and crops them to their tiles. The empty rows at the
    /// top of a chunk are kept, as sky.
    fn of_chunks(chunks: &[(Cell, Grid<Gid>)], budget: &mut CellBudget) -> Result<Self, Fault> {
        let tiles = || {
            chunks.iter().flat_map(|(corner, gids)| {
                let used = gids.iter().filter(|(_, gid)| gid.number() != 0);
                used.map(|(cell, gid)| (*corner, cell.offset(corner.x, corner.y), gid))
            })
        };
        let extremes = tiles().flat_map(|(corner, cell, _)| [cell, Cell::new(cell.x, corner.y)]);
        let bounds = Region::bounding(extremes).unwrap_or(Region::new(0, 0, CHUNK, CHUNK));
        let size = budget.allow(bounds.width.into(), bounds.height.into())?;
        let mut gids = Grid::filled(size, Gid(0));
        tiles().for_each(|(_, cell, gid)| gids.set(cell.offset(-bounds.x, -bounds.y), gid));
        Ok(Self { origin: bounds.origin(), gids, is_chunked: true })
    }

    /// Makes these the cells of a layer, as CSV, which every build of Tiled reads.
    pub fn write(&self, layer: &mut XmlElement) {
        layer.children.retain(|child| child.name != "data");
        self.write_as_before(layer);
    }

    /// Makes these the cells of a layer, in the encoding that it has.
    pub fn write_as_before(&self, layer: &mut XmlElement) {
        if layer.child("data").is_none() {
            layer.children.push(XmlElement::new("data").with("encoding", "csv"));
        }
        layer.json_only.retain(|(key, _)| !key.starts_with("start"));
        for data in layer.children.iter_mut().filter(|child| child.name == "data") {
            let filled = match self.is_chunked {
                true => XmlElement::default().holding(self.chunks(data)),
                false => encode(&self.gids, data),
            };
            (data.text, data.children) = (filled.text, filled.children);
        }
    }

    fn chunks(&self, data: &XmlElement) -> Vec<XmlElement> {
        let mut chunks = BTreeMap::new();
        let blank = || Grid::filled(Size::new(CHUNK, CHUNK), Gid(0));
        for (cell, gid) in self.gids.iter().filter(|(_, gid)| gid.number() != 0) {
            let Cell { x, y } = cell.offset(self.origin.x, self.origin.y);
            let inside = Cell::new(x.rem_euclid(CHUNK), y.rem_euclid(CHUNK));
            chunks.entry((y - inside.y, x - inside.x)).or_insert_with(blank).set(inside, gid);
        }
        let element = |((y, x), gids): ((i32, i32), Grid<Gid>)| {
            let chunk = XmlElement { name: "chunk".to_owned(), ..encode(&gids, data) };
            chunk.with("x", x).with("y", y).with("width", CHUNK).with("height", CHUNK)
        };
        chunks.into_iter().map(element).collect()
    }
}

/// An element that holds some cells in the encoding that `data` states.
fn encode(gids: &Grid<Gid>, data: &XmlElement) -> XmlElement {
    let text = match data.get("encoding") {
        Some("base64") => STANDARD.encode(pack(gids, data.get("compression").unwrap_or(""))),
        Some(_) => csv(gids),
        None => {
            let tile = |gid: &Gid| XmlElement::new("tile").with("gid", gid.0);
            return XmlElement::default().holding(gids.values().iter().map(tile));
        }
    };
    XmlElement { text, ..XmlElement::default() }
}

fn pack(gids: &Grid<Gid>, compression: &str) -> Vec<u8> {
    let bytes: Vec<_> = gids.values().iter().flat_map(|gid| gid.0.to_le_bytes()).collect();
    let (mut packed, level) = (Vec::new(), flate2::Compression::default());
    // Writing to memory cannot fail, and an encoder finishes its stream when it is dropped.
    let _ = match compression {
        "zlib" => flate2::write::ZlibEncoder::new(&mut packed, level).write_all(&bytes),
        "gzip" => flate2::write::GzEncoder::new(&mut packed, level).write_all(&bytes),
        "zstd" => {
            let level = ruzstd::encoding::CompressionLevel::Fastest;
            return ruzstd::encoding::compress_to_vec(&bytes[..], level);
        }
        _ => return bytes,
    };
    packed
}

fn csv(gids: &Grid<Gid>) -> String {
    let row = |row: &[Gid]| row.iter().map(|gid| gid.0.to_string()).collect::<Vec<_>>().join(",");
    format!("\n{}\n", gids.rows().map(row).collect::<Vec<_>>().join(",\n"))
}

/// The cells in `holder`, which is the `data` element or one of its chunks.
fn decode(data: &XmlElement, holder: &XmlElement, size: Size) -> Result<Grid<Gid>, Fault> {
    let gids = match data.get("encoding") {
        Some("base64") => unpack(&holder.text, data.get("compression").unwrap_or(""), size),
        Some("csv") | None => Ok(listed(holder)?),
        Some(other) => Err(Fault::new(format!("\"{other}\" is not an encoding that Tiled has"))),
    };
    gids.and_then(|gids| grid_of(size, gids)).map_err(|fault| holder.fault(fault))
}

/// Cells that are written out: as CSV, or as one element each.
pub(super) fn listed(holder: &XmlElement) -> Result<Vec<Gid>, Fault> {
    let mut gids = Vec::new();
    for tile in holder.all("tile") {
        gids.push(Gid(tile.number("gid")?.unwrap_or(0)));
    }
    for (down, row) in holder.text.lines().enumerate() {
        for field in row.split(',').map(str::trim).filter(|field| !field.is_empty()) {
            let line = holder.line.map(|first| first + down);
            let fault = |_| Fault::near(line, format!("\"{field}\" is not the number of a tile"));
            gids.push(Gid(field.parse().map_err(fault)?));
        }
    }
    Ok(gids)
}

pub(super) fn from_base64(text: &str) -> Result<Vec<u8>, Fault> {
    let packed: String = text.split_whitespace().collect();
    STANDARD.decode(packed).map_err(|error| Fault::new(format!("its base64 is damaged ({error})")))
}

fn unpack(text: &str, compression: &str, size: Size) -> Result<Vec<Gid>, Fault> {
    let damaged = |error: &dyn std::fmt::Display| {
        Fault::new(format!("its {compression} data is damaged ({error})"))
    };
    let packed = from_base64(text)?;
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(&packed[..]),
        "zlib" => Box::new(flate2::read::ZlibDecoder::new(&packed[..])),
        "gzip" => Box::new(flate2::read::GzDecoder::new(&packed[..])),
        "zstd" => {
            Box::new(ruzstd::decoding::StreamingDecoder::new(&packed[..]).map_err(|e| damaged(&e))?)
        }
        other => {
            return Err(Fault::new(format!("\"{other}\" is not a compression that Tiled has")));
        }
    };
    // However much the data would inflate to, no more is unpacked than the layer has room for.
    let (room, mut bytes) = (4 * size.area(), Vec::new());
    reader.take(room as u64 + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
    if bytes.len() > room {
        return Err(Fault::new(format!("it has more than the {} values of {size}", size.area())));
    }
    Ok(bytes.as_chunks().0.iter().map(|&bytes| Gid(u32::from_le_bytes(bytes))).collect())
}
