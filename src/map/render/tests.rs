use super::*;
use crate::level::{Cell, Grid};
use crate::map::{
    AuthoringTool, AutoTile, DrawOrder, Flips, ImageSource, KeptParts, Layer, LayerContent,
    Properties, TileRef, TileSheet, Tileset,
};

const CELL: Size = Size::new(2, 2);

/// A sheet of two tiles, whose pixels are `abcd` and `efgh`. A letter is a pixel's red.
fn sheet() -> (Image, Pictures) {
    let image = Image { source: ImageSource::File("sheet.png".into()), colour_key: None };
    let letter = |x, y| Colour::rgb([b"abef", b"cdgh"][y as usize][x as usize], 0, 0);
    (image.clone(), [(image, Some(Arc::new(Picture::from_fn(4, 2, letter))))].into())
}

struct Letters;

impl RenderStyle for Letters {
    fn background(&self) -> Colour {
        Colour::rgb(b'.', 0, 0)
    }

    fn stand_in(&self, _: &Map, _: &MapPiece<'_>) -> Option<Colour> {
        Some(Colour::rgb(b'?', 0, 0))
    }

    fn mark(&self, _: &Map, _: &MapPiece<'_>) -> Option<Colour> {
        Some(Colour::rgb(b'!', 0, 0))
    }
}

fn tile(id: u32, flips: &str) -> TileRef {
    let [horizontal, vertical, diagonal] = ['h', 'v', 'd'].map(|it| flips.contains(it));
    TileRef { tileset: 0, id, flips: Flips { horizontal, vertical, diagonal } }
}

/// A layer with one tile, in the bottom left of the map's four cells.
fn layer_with(tile: TileRef) -> Layer {
    let grid = Grid::from_fn(Size::new(2, 2), |cell| (cell == Cell::new(0, 1)).then_some(tile));
    Layer::new("Tiles", CELL, LayerContent::Tiles(vec![grid].into()))
}

fn map_of(layers: Vec<Layer>) -> Map {
    let sheet = Some(TileSheet { image: sheet().0, margin: 0, spacing: 0, columns: 2 });
    Map {
        name: "Test".into(),
        file: "test.tmx".into(),
        place_in_file: Default::default(),
        tool: AuthoringTool::Tiled,
        is_generated: false,
        size: Size::new(2, 2),
        cell_size: CELL,
        background: None,
        left_out: Vec::new(),
        beyond_edges: Vec::new(),
        kept: KeptParts::default(),
        properties: Properties::default(),
        tilesets: vec![Arc::new(Tileset { tile_size: CELL, sheet, ..Tileset::default() })],
        layers,
    }
}

fn letters(map: &Map, viewport: Viewport, pictures: &Pictures) -> String {
    let picture = Renderer::default().render(map, viewport, pictures, &Letters);
    let row = |y| (0..picture.width()).map(|x| char::from(picture.pixel(x, y).0[0])).collect();
    (0..picture.height()).map(row).collect::<Vec<String>>().join(" ")
}

#[track_caller]
fn check(layers: Vec<Layer>, expected: &str) {
    let map = map_of(layers);
    assert_eq!(letters(&map, Viewport::whole(&map, CELL), &sheet().1), expected);
}

#[test]
fn tiles_are_flipped_diagonally_first() {
    check(vec![layer_with(tile(0, "h"))], ".... .... ba.. dc..");
    check(vec![layer_with(tile(0, "v"))], ".... .... cd.. ab..");
    check(vec![layer_with(tile(0, "dh"))], ".... .... ca.. db..");
}

#[test]
fn visible_layers_are_drawn_in_order_with_their_offsets_opacity_and_tint() {
    let (under, over) = (layer_with(tile(0, "")), layer_with(tile(1, "")));
    let with = |over| vec![under.clone(), over];
    check(with(Layer { offset: Point { x: 1.0, y: -1.0 }, ..over.clone() }), ".... .ef. agh. cd..");
    check(with(Layer { is_visible: false, ..over.clone() }), ".... .... ab.. cd..");
    check(with(Layer { opacity: 0.5, ..over.clone() }), ".... .... cd.. ef..");
    check(with(Layer { tint: Some(Colour::rgb(245, 0, 0)), ..over }), ".... .... ab.. cd..");
}

#[test]
fn a_large_tile_rises_above_its_cell_into_a_viewport_that_lacks_the_cell() {
    let mut map = map_of(vec![layer_with(tile(0, ""))]);
    (map.cell_size, map.layers[0].cell_size) = (Size::new(1, 1), Size::new(1, 1));
    let viewport = Viewport { cell_size: map.cell_size, pixels: Region::new(1, 0, 1, 1) };
    assert_eq!(letters(&map, viewport, &sheet().1), "b");
}

#[test]
fn objects_are_stretched_and_turned_or_else_marked() {
    let objects = |object| vec![Layer::new("Objects", CELL, LayerContent::Objects(vec![object]))];
    let rect = Rect { left: 0.0, top: 0.0, width: 2.0, height: 2.0 };
    let plain = Object { rect, pivot: Point { x: 0.0, y: 2.0 }, ..Object::default() };
    let shown = Object { tile: Some(tile(0, "")), ..plain.clone() };
    check(
        objects(Object { rect: Rect { width: 4.0, ..rect }, ..shown.clone() }),
        "aabb ccdd .... ....",
    );
    check(objects(Object { rotation: 90.0, ..shown }), ".... .... ca.. db..");
    let map = map_of(objects(plain));
    let marked = letters(&map, Viewport::whole(&map, Size::new(3, 3)), &sheet().1);
    assert!(marked.starts_with(".!.... !!!... .!...."), "{marked}");
}

#[test]
fn image_layers_repeat_and_auto_tiles_lie_off_the_grid() {
    let content = LayerContent::Image { image: Some(sheet().0), repeats_x: true, repeats_y: false };
    let sky = Layer { offset: Point { x: 1.0, y: 0.0 }, ..Layer::new("Sky", CELL, content) };
    let auto = AutoTile { position: [1, 3], tile: tile(1, ""), opacity: 1.0, made_by: [0; 2] };
    let rules = Layer { auto_tiles: vec![auto], ..Layer::new("Auto", CELL, LayerContent::Rules) };
    check(vec![sky, rules], "fabe hcdg .... .ef.");
}

#[test]
fn a_small_picture_averages_and_a_missing_image_leaves_blocks() {
    let map = map_of(vec![layer_with(tile(0, ""))]);
    let small = Viewport::whole(&map, Size::new(1, 1));
    assert_eq!(letters(&map, small, &sheet().1), ".. c.");
    assert_eq!(letters(&map, small, &Pictures::new()), ".. ?.");
}

#[test]
fn a_tile_of_another_size_than_its_cell_is_placed_as_its_tileset_and_its_layer_say() {
    let drawn = |change: fn(&mut Tileset, &mut Layer)| {
        let mut map = map_of(vec![layer_with(tile(0, ""))]);
        let cell_size = Size::new(4, 2);
        (map.size, map.cell_size, map.layers[0].cell_size) =
            (Size::new(1, 2), cell_size, cell_size);
        change(Arc::make_mut(&mut map.tilesets[0]), &mut map.layers[0]);
        letters(&map, Viewport::whole(&map, cell_size), &sheet().1).split_off(10)
    };
    assert_eq!(drawn(|_, _| ()), "ab.. cd..");
    assert_eq!(drawn(|_, layer| layer.tile_anchor = Some(Point { x: 1.0, y: 0.0 })), "..ab ..cd");
    assert_eq!(drawn(|set, _| set.is_drawn_at_cell_size = true), "aabb ccdd");
    assert_eq!(
        drawn(|set, _| (set.is_drawn_at_cell_size, set.keeps_shape) = (true, true)),
        ".ab. .cd."
    );
}

#[test]
fn overlapping_tiles_are_drawn_in_the_order_of_their_map() {
    let grid = Grid::from_fn(Size::new(2, 2), |it| (it.y == 1).then(|| tile(it.x as u32, "")));
    let layer = Layer::new("Tiles", Size::new(1, 2), LayerContent::Tiles(vec![grid].into()));
    check(vec![layer.clone()], ".... .... aef. cgh.");
    check(vec![Layer { draw_order: DrawOrder::LeftDown, ..layer }], ".... .... abf. cdh.");
}
