//! Levels as CSV: one number a cell. Symbols are read too, but never written, because a
//! spreadsheet takes `-`, `=` and `@` for the beginning of a formula.

use std::collections::BTreeSet;

use super::common::codec::{Codec, InputFile, LevelFile, WriteRequest};
use super::common::export::ExportPlan;
use super::common::parsed::{ParsedFile, grid_of};
use super::syntax::number::whole_number;
use super::text;
use super::tiled::Gid;
use crate::formats::{Error, Fault, Format};
use crate::game::{Game, TileOrigin};
use crate::level::{Grid, Size};

pub(crate) struct CsvCodec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CsvField {
    Number(i64),
    Symbol(char),
}

impl Codec for CsvCodec {
    fn title(&self) -> &'static str {
        "CSV"
    }

    fn input_extensions(&self) -> Vec<&'static str> {
        vec!["csv", "tsv"]
    }

    fn extension(&self) -> &'static str {
        "csv"
    }

    fn recognises(&self, input: &InputFile<'_>) -> bool {
        input.has_extension(&self.input_extensions())
    }

    fn read(&self, input: &InputFile<'_>) -> Result<LevelFile, Error> {
        let fields = parse(&input.text, input.game).map_err(|fault| input.error(fault))?;
        let origin = |field| match field {
            CsvField::Number(number) => TileOrigin::Number(number),
            CsvField::Symbol(symbol) => TileOrigin::Symbol(symbol),
        };
        ParsedFile::of_grid(input.path, Format::Csv, &fields, origin).map(LevelFile::Grids)
    }

    fn write(&self, request: &WriteRequest<'_>, plan: &mut ExportPlan) -> Result<(), Error> {
        let WriteRequest { items, path, .. } = *request;
        let (numbers, level) = (numbers(request.game), items[0].level());
        let fields = level.tiles().map(|tile| numbers.get(tile.index()).unwrap_or(&0).to_string());
        plan.note_lost_markers(level, Format::Csv);
        plan.add(path, fields.rows().map(|row| row.join(",") + "\n").collect::<String>());
        Ok(())
    }
}

/// Each tile's number: the one that it has in the designer's own tool, as far as those differ
/// from each other, and otherwise the next that is free, from 0.
fn numbers(game: &Game) -> Vec<i64> {
    let has_tileset = game
        .tiles()
        .any(|t| matches!(game.origin(t), Some(TileOrigin::Tiled(_) | TileOrigin::Ldtk(_))));
    let mut taken = BTreeSet::new();
    let own = |tile| match game.origin(tile)? {
        TileOrigin::Number(number) | TileOrigin::IntGrid(_, number) => Some(*number),
        // As in Tiled's own CSV export, the flips are the top bits of a signed number.
        TileOrigin::Tiled(tile) | TileOrigin::Ldtk(tile) => {
            Some((Gid::new(tile.id, tile.flips).0 as i32).into())
        }
        TileOrigin::Empty => Some(-i64::from(has_tileset)),
        TileOrigin::Symbol(_) | TileOrigin::Object(_) => None,
    };
    let own: Vec<_> = game.tiles().map(|tile| own(tile).filter(|&n| taken.insert(n))).collect();
    let mut last = taken.last().copied().unwrap_or(-1).max(-1);
    let mut next = || {
        last = last.wrapping_add(1);
        last
    };
    own.into_iter().map(|number| number.unwrap_or_else(&mut next)).collect()
}

/// With a game, every field comes back as the symbol of one of its tiles.
fn parse(text: &str, game: Option<&Game>) -> Result<Grid<CsvField>, Fault> {
    let mut rows = records(text)?;
    let is_cell = |field: &str| whole_number(field).is_some() || field.chars().count() == 1;
    let is_title =
        |row: &[String]| 2 * row.iter().filter(|field| is_cell(field)).count() < row.len();
    rows.drain(..rows.iter().take(4).position(|(_, row)| !is_title(row)).unwrap_or(0));

    let width = rows.first().ok_or_else(|| Fault::new("there is no level in it"))?.1.len();
    let size = Size::checked(width as i64, rows.len() as i64).map_err(Fault::new)?;
    let is_symbol = |field: &String| field.chars().count() == 1 && whole_number(field).is_none();
    let symbols = rows.iter().flat_map(|(_, row)| row).filter(|field| is_symbol(field)).count();
    // The level is in symbols only if over a quarter of its fields are. A stray letter among
    // numbers is a typing mistake.
    let has_symbols = 4 * symbols > size.area();
    let numbers = game.map(numbers).unwrap_or_default();

    let read = |field: &str| match (whole_number(field), field.parse::<char>(), game) {
        (_, Ok(symbol), Some(game)) if has_symbols => (game.tile_with_symbol(symbol))
            .map(|_| CsvField::Symbol(symbol))
            .ok_or_else(|| text::unknown_symbol(symbol, game)),
        (_, Ok(symbol), None) if has_symbols => Ok(CsvField::Symbol(symbol)),
        (Some(number), _, Some(game)) => {
            (game.tiles().zip(&numbers).find(|(_, own)| **own == number))
                .map(|(tile, _)| CsvField::Symbol(game.symbol(tile)))
                .ok_or_else(|| format!("{number} is not the number of a tile of {}", game.name()))
        }
        (Some(number), _, None) => Ok(CsvField::Number(number)),
        _ => Err(format!("{field:?} is not a tile")),
    };
    let mut fields = Vec::with_capacity(size.area());
    for (line, row) in &rows {
        if row.len() != width {
            let cause = format!("this row has {} tiles, but the first has {width}", row.len());
            return Err(Fault::on_line(*line, cause));
        }
        for (field, place) in row.iter().zip(1..) {
            fields.push(
                read(field)
                    .map_err(|cause| Fault::on_line(*line, format!("field {place}: {cause}")))?,
            );
        }
    }
    grid_of(size, fields)
}

/// Each row that is not blank, with its line, and with no empty fields at its end.
fn records(text: &str) -> Result<Vec<(usize, Vec<String>)>, Fault> {
    let count = |&mark: &u8| text.bytes().filter(|&byte| byte == mark).count();
    let delimiter = [b'\t', b';', b','].into_iter().max_by_key(count).unwrap_or(b',');
    if count(&delimiter) > 2 * Size::MAX_AREA || count(&b'\n') > 4 * Size::MAX_SIDE as usize {
        return Err(Fault::new(format!("it has more than {} cells", Size::MAX_AREA)));
    }
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(delimiter).trim(csv::Trim::Fields);
    let mut rows = Vec::new();
    for record in reader.from_reader(text.as_bytes()).records() {
        let record = record.map_err(Fault::new)?;
        let mut row: Vec<_> = record.iter().map(String::from).collect();
        while row.pop_if(|field| field.is_empty()).is_some() {}
        // The `csv` crate gives the position of any blank lines before a record as the record's
        // own.
        let start = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let blank_lines = text.bytes().skip(start.1).take_while(|&byte| byte == b'\n').count();
        rows.extend((!row.is_empty()).then_some((start.0 + blank_lines, row)));
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::game;

    fn read(text: &str) -> Result<Vec<CsvField>, String> {
        let parsed = parse(text, Some(game("digger")));
        parsed.map(|grid| grid.values().to_vec()).map_err(|fault| fault.to_string())
    }

    #[test]
    fn untidy_csv_reads_like_clean_csv() {
        let clean = "M.Gbbb".chars().map(CsvField::Symbol).collect();
        let texts = [
            "7,0.0,5E+00\n1,1,1",
            "sep=;\nLevel one;;\n\n7; 0;\"5\";\n;;\n1;1;1;\n",
            "M\t.\tG\nb\tb\tb\n",
        ];
        assert_eq!(texts.map(read), [(); 3].map(|()| Ok(Vec::clone(&clean))));
    }

    #[test]
    fn faults_name_their_line_and_cause() {
        let fault = |text| read(text).unwrap_err();
        assert_eq!(fault("7,0\n\n1,1,1"), "line 3: this row has 3 tiles, but the first has 2");
        assert_eq!(fault("7,0\n1,99"), "line 2: field 2: 99 is not the number of a tile of digger");
        assert_eq!(fault("7,0,0\n1,l,1"), "line 2: field 2: \"l\" is not a tile");
    }
}
