//! The cells of `TileMapLayer` and of the older `TileMap`, which both hold as records of 12 bytes.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use tscn::Value;

use super::values::PlainValue;
use crate::formats::Fault;
use crate::level::Cell;
use crate::map::Flips;

/// The property of a `TileMapLayer` that holds them.
pub(super) const LAYER_KEY: &str = "tile_map_data";
/// The source of a cell that is empty.
const NO_SOURCE: u16 = u16::MAX;
/// The bits of an alternative that mirror x, mirror y, and swap the two.
const FLIP_BITS: [u16; 3] = [0x1000, 0x2000, 0x4000];
/// A tile's id is its alternative, its row and its column, with three digits for each of the last two.
const ATLAS_SIDE: u32 = 1000;
const ALTERNATIVES: u32 = 0x1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CellRecord {
    pub cell: Cell,
    pub source: u16,
    /// See [`tile_id`].
    pub id: u32,
    pub flips: Flips,
}

/// One number for a place in an atlas and an alternative, which stays if the atlas grows.
pub(super) fn tile_id(column: u32, row: u32, alternative: u32) -> Option<u32> {
    let fits = column < ATLAS_SIDE && row < ATLAS_SIDE && alternative < ALTERNATIVES;
    fits.then(|| (alternative * ATLAS_SIDE + row) * ATLAS_SIDE + column)
}

/// The cells in the value of a property.
pub(super) fn decode(key: &str, value: &Value) -> Result<Vec<CellRecord>, Fault> {
    let damaged = || Fault::new(format!("its {key} is damaged"));
    let whole = |it: &Value| it.as_num().filter(|it| it.fract() == 0.0).map(|it| it as i64);
    let bytes: Option<Vec<u8>> = match value.items() {
        _ if !matches!(value, Value::Call { .. }) => None,
        [Value::Str(text)] => STANDARD.decode(text).ok(),
        items if key == LAYER_KEY => items.iter().map(|it| whole(it)?.try_into().ok()).collect(),
        items => {
            let words = items.iter().map(|it| Some(i32::try_from(whole(it)?).ok()?.to_le_bytes()));
            words.collect::<Option<Vec<_>>>().map(Vec::into_flattened)
        }
    };
    let bytes = bytes.ok_or_else(damaged)?;
    let (records, rest) = match (key, &bytes[..]) {
        (LAYER_KEY, [0, 0, records @ ..]) => records.as_chunks::<12>(),
        (LAYER_KEY, [_, ..]) => return Err(damaged()),
        (_, records) => records.as_chunks(),
    };
    if !rest.is_empty() {
        return Err(damaged());
    }
    let fields = |bytes: &[u8; 12]| {
        [0, 2, 4, 6, 8, 10].map(|at| u16::from_le_bytes([bytes[at], bytes[at + 1]]))
    };
    records.iter().map(fields).filter(|it| it[2] != NO_SOURCE).map(CellRecord::of).collect()
}

/// The value of a property that holds some cells. Godot spells bytes in base 64 from format 4 on.
pub(super) fn encode(key: &str, records: &[CellRecord], is_base64: bool) -> Result<String, Fault> {
    let mut bytes = vec![0; if key == LAYER_KEY { 2 } else { 0 }];
    for record in records {
        bytes.extend(record.fields()?.into_iter().flat_map(u16::to_le_bytes));
    }
    Ok(match key {
        LAYER_KEY if is_base64 => format!("PackedByteArray(\"{}\")", STANDARD.encode(bytes)),
        LAYER_KEY => {
            format!(
                "PackedByteArray({})",
                Vec::from_iter(bytes.iter().map(u8::to_string)).join(", ")
            )
        }
        _ => {
            let words = bytes.as_chunks().0.iter().map(|&it| i32::from_le_bytes(it).to_string());
            format!("PackedInt32Array({})", Vec::from_iter(words).join(", "))
        }
    })
}

impl CellRecord {
    fn of([x, y, source, column, row, alternative]: [u16; 6]) -> Result<Self, Fault> {
        let cell = Cell::new(x.cast_signed().into(), y.cast_signed().into());
        let [horizontal, vertical, diagonal] = FLIP_BITS.map(|bit| alternative & bit != 0);
        let id = tile_id(column.into(), row.into(), u32::from(alternative) % ALTERNATIVES);
        let id = id.ok_or_else(|| {
            let Cell { x, y } = cell;
            Fault::new(format!("the tile at {x},{y} is over {ATLAS_SIDE} tiles into its atlas"))
        })?;
        Ok(Self { cell, source, id, flips: Flips { horizontal, vertical, diagonal } })
    }

    fn fields(self) -> Result<[u16; 6], Fault> {
        let Self { cell, source, id, flips } = self;
        let (Ok(x), Ok(y)) = (i16::try_from(cell.x), i16::try_from(cell.y)) else {
            return Err(Fault::new("the level reaches beyond the cells that Godot can save"));
        };
        let flips = [flips.horizontal, flips.vertical, flips.diagonal];
        let bits: u16 =
            FLIP_BITS.iter().zip(flips).map(|(bit, is_set)| bit * u16::from(is_set)).sum();
        let [column, row, alternative] =
            [id % ATLAS_SIDE, id / ATLAS_SIDE % ATLAS_SIDE, id / ATLAS_SIDE.pow(2)]
                .map(|it| it as u16);
        Ok([x.cast_unsigned(), y.cast_unsigned(), source, column, row, alternative | bits])
    }
}
