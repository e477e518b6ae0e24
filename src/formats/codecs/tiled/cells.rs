//! The cells of a tile layer, in each of the forms that Tiled stores them in.

use std::collections::BTreeSet;
use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::formats::Fault;
use crate::formats::codecs::common::parsed::{CellBudget, grid_of};
use crate::formats::codecs::syntax::xml::XmlElement;
use crate::level::{Cell, Grid, Region, Size};
use crate::map::Flips;

/// The side of Tiled's usual chunks.
pub(super) const CHUNK: i32 = 16;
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

    fn shows_the_same(self, other: Self) -> bool {
        self.number() == other.number() && (self.number() == 0 || self.flips() == other.flips())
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
    fn finite(gids: Grid<Gid>) -> Self {
        Self { origin: Cell::new(0, 0), gids, is_chunked: false }
    }

    pub fn read(
        layer: &XmlElement,
        map: &XmlElement,
        budget: &mut CellBudget,
    ) -> Result<Self, Fault> {
        let data = layer.child("data").ok_or_else(|| layer.fault("it has no data"))?;
        let mut allowed_size = |element: &XmlElement| {
            let side = |key| element.number(key)?.map_or_else(|| map.required(key), Ok);
            budget.allow(side("width")?, side("height")?).map_err(|fault| element.fault(fault))
        };
        if map.get("infinite") != Some("1") && data.child("chunk").is_none() {
            return Ok(Self::finite(decode(data, data, allowed_size(layer)?)?));
        }
        let mut chunks = Vec::new();
        for chunk in data.all("chunk") {
            let corner = Cell::new(chunk.required("x")?, chunk.required("y")?);
            if [corner.x, corner.y].iter().any(|at| !(-MAX_OFFSET..=MAX_OFFSET).contains(at)) {
                return Err(chunk.fault(format!("the chunk at {corner} is too far out")));
            }
            chunks.push((corner, decode(data, chunk, allowed_size(chunk)?)?));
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

    /// Makes these the cells of a layer, in the encoding that it has. Those that it has already stay
    /// as they are spelled. `old_size` is that of a layer that is not in chunks.
    pub fn write(&self, layer: &mut XmlElement, old_size: Size) {
        if layer.child("data").is_none() {
            layer.children.push(XmlElement::new("data").with("encoding", "csv"));
        }
        for data in layer.children.iter_mut().filter(|child| child.name == "data") {
            let encoding = encoding_of(data);
            match self.is_chunked {
                true => self.write_chunks(data, &encoding),
                false => drop(encode(&self.gids, data, &encoding, old_size)),
            }
        }
    }

    fn write_chunks(&self, data: &mut XmlElement, encoding: &XmlElement) {
        let cells_in = |region: Region| {
            let (x, y) = (region.x - self.origin.x, region.y - self.origin.y);
            self.gids.crop(Region { x, y, ..region }, Gid(0))
        };
        let old = Vec::from_iter(data.all("chunk").filter_map(|chunk| region_of(chunk).ok()));
        data.children.retain_mut(|chunk| {
            let Ok(region) = region_of(chunk) else { return true };
            let gids = cells_in(region);
            !encode(&gids, chunk, encoding, region.size())
                || gids.values().iter().any(|it| it.0 != 0)
        });
        let usual = old.first().map_or(Size::new(CHUNK, CHUNK), |region| region.size());
        let filled = self.gids.cells_where(|gid| gid.number() != 0);
        let filled = filled.map(|cell| cell.offset(self.origin.x, self.origin.y));
        let corner =
            |Cell { x, y }| (y - y.rem_euclid(usual.height), x - x.rem_euclid(usual.width));
        let in_old = BTreeSet::from_iter(old.iter().map(|it| (it.y, it.x, it.width, it.height)));
        let is_homeless = |&cell: &Cell| {
            let (y, x) = corner(cell);
            !in_old.contains(&(y, x, usual.width, usual.height))
                && !old.iter().any(|region| region.contains(cell))
        };
        for (y, x) in BTreeSet::from_iter(filled.filter(is_homeless).map(corner)) {
            let mut chunk = XmlElement::new("chunk").with("x", x).with("y", y);
            chunk = chunk.with("width", usual.width).with("height", usual.height);
            encode(
                &cells_in(Region { x, y, ..usual.region() }),
                &mut chunk,
                encoding,
                Size::default(),
            );
            let is_later = |it: &XmlElement| region_of(it).is_ok_and(|it| (it.y, it.x) > (y, x));
            let place = data.children.iter().position(is_later).unwrap_or(data.children.len());
            data.children.insert(place, chunk);
        }
    }
}

/// Changes each gid of a layer, which has been read without a fault.
pub(super) fn change_each(
    layer: &mut XmlElement,
    change: &dyn Fn(Gid) -> Gid,
) -> Result<(), Fault> {
    let change_in = |holder: &mut XmlElement, encoding: &XmlElement, size: Size| {
        decode(encoding, holder, size).map(|gids| encode(&gids.map(change), holder, encoding, size))
    };
    let size = size_of(layer);
    for data in layer.children.iter_mut().filter(|child| child.name == "data") {
        let encoding = encoding_of(data);
        if data.child("chunk").is_none()
            && !(data.text.trim().is_empty() && data.children.is_empty())
        {
            change_in(data, &encoding, size.clone()?)?;
        }
        for chunk in data.children.iter_mut().filter(|child| child.name == "chunk") {
            let size = size_of(chunk)?;
            change_in(chunk, &encoding, size)?;
        }
    }
    Ok(())
}

/// A `data` element without its cells.
fn encoding_of(data: &XmlElement) -> XmlElement {
    XmlElement { attributes: data.attributes.clone(), ..XmlElement::default() }
}

fn size_of(element: &XmlElement) -> Result<Size, Fault> {
    let size = Size::checked(element.required("width")?, element.required("height")?);
    size.map_err(|cause| element.fault(cause))
}

fn region_of(chunk: &XmlElement) -> Result<Region, Fault> {
    Ok(Region { x: chunk.required("x")?, y: chunk.required("y")?, ..size_of(chunk)?.region() })
}

/// Puts some cells in a `data` element or a chunk, which has cells of `old_size`. Says whether that
/// changed any.
fn encode(
    gids: &Grid<Gid>,
    holder: &mut XmlElement,
    encoding: &XmlElement,
    old_size: Size,
) -> bool {
    let old = (old_size == gids.size()).then(|| decode(encoding, holder, old_size).ok()).flatten();
    let kept =
        |cell| old.as_ref().map(|old| old[cell]).filter(|old| old.shows_the_same(gids[cell]));
    let gids = Grid::from_fn(gids.size(), |cell| kept(cell).unwrap_or(gids[cell]));
    if old.as_ref() == Some(&gids) {
        return false;
    }
    match encoding.get("encoding") {
        Some("base64") => {
            let packed = STANDARD.encode(pack(&gids, encoding.get("compression").unwrap_or("")));
            holder.text = match holder.text.trim() {
                "" => packed,
                old => holder.text.replacen(old, &packed, 1),
            };
        }
        Some(_) if old.is_some() && holder.children.is_empty() => {
            holder.text = csv_like(&holder.text, gids.values());
        }
        Some(_) => (holder.text, holder.children) = (csv(&gids), Vec::new()),
        None => {
            holder.children.retain(|child| child.name == "tile");
            holder.children.resize(gids.values().len(), XmlElement::new("tile"));
            for (tile, gid) in holder.children.iter_mut().zip(gids.values()) {
                if tile.number("gid").ok().flatten().unwrap_or(0) != gid.0 || old.is_none() {
                    tile.set("gid", gid.0);
                }
            }
            holder.text.clear();
        }
    }
    true
}

/// A text of as many numbers as there are gids, with those in their places.
fn csv_like(old: &str, gids: &[Gid]) -> String {
    let mut gids = gids.iter();
    let respell = |field: &str| {
        let number = field.trim_end_matches(',').trim();
        match Some(number).filter(|it| !it.is_empty()).and_then(|_| gids.next()) {
            Some(gid) if number.parse() != Ok(gid.0) => {
                field.replacen(number, &gid.0.to_string(), 1)
            }
            _ => field.to_owned(),
        }
    };
    old.split_inclusive([',', '\n']).map(respell).collect()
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
