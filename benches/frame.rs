//! How long it takes to build and tessellate one frame, at 1920x1080. No GPU is involved.

mod common;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use common::{Outcome, Times, against};
use egui::{Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, Vec2, pos2, vec2};
use waytile::formats::export::{Export, ExportItem, ExportOptions};
use waytile::formats::{Format, IfExists, builtin};
use waytile::level::{Cell, Grid, Level, Route, Size};
use waytile::ui::Window;

const MOST_MILLIS: f64 = 4.0;
/// The target for painting and panning on a large map.
const MOST_MAP_MILLIS: f64 = 8.0;
const FRAMES: usize = 300;
const PREFERENCES: &str =
    r#"(shows_grid: true, overlays: {"Reach": true, "Traps": true, "Areas": true})"#;

fn main() -> Outcome {
    println!("{:<22}{:<12}{:>10}{:>10}  target", "level", "view", "median ms", "99th");
    for (game, width, height) in
        [("digger", 32, 22), ("platformer", 2000, 16), ("digger", 256, 256)]
    {
        let (folder, size) = (tempfile::tempdir()?, Size::new(width, height));
        let mut screen = Screen::open(folder.path(), game, size)?;
        screen.press(Modifiers::NONE, Key::B);
        for (view, key) in
            [("as opened", None), ("zoomed out", Some(Key::Minus)), ("whole", Some(Key::Num0))]
        {
            key.into_iter().for_each(|key| screen.press(Modifiers::COMMAND, key));
            let times = screen.sweep()?;
            let (level, median, high) =
                (format!("{game} {size}"), times.median(), times.percentile(99));
            println!(
                "{level:<22}{view:<12}{median:>10.2}{high:>10.2}  {}",
                against(median, MOST_MILLIS)
            );
        }
    }
    large_map()
}

/// Paints and pans on a map of 500 by 200 cells and ten layers, with the background work running.
fn large_map() -> Outcome {
    let folder = tempfile::tempdir()?;
    let path = write_large_map(folder.path())?;
    let mut screen = Screen::on(folder.path(), path)?;
    screen.press(Modifiers::NONE, Key::B);
    for (view, key) in [("as opened", None), ("whole", Some(Key::Num0))] {
        key.into_iter().for_each(|key| screen.press(Modifiers::COMMAND, key));
        for (action, button) in
            [("painting", PointerButton::Primary), ("panning", PointerButton::Middle)]
        {
            screen.settle();
            let times = screen.drag(button);
            let (level, median, high) =
                (format!("map 500x200 {action}"), times.median(), times.percentile(99));
            println!(
                "{level:<22}{view:<12}{median:>10.2}{high:>10.2}  {}",
                against(median, MOST_MAP_MILLIS)
            );
        }
    }
    Ok(())
}

/// A map of the sample game, whose tile layers are each repeated across it and given twice.
fn write_large_map(folder: &Path) -> Outcome<PathBuf> {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/cavern");
    for name in ["cavern.png", "cavern.tsx", "entrance.tmx"] {
        std::fs::copy(samples.join(name), folder.join(name))?;
    }
    let mut new_game = std::process::Command::new(env!("CARGO_BIN_EXE_waytile"));
    new_game.current_dir(folder).args(["new-game", "entrance.tmx", "--out", "game"]).output()?;
    let small = std::fs::read_to_string(folder.join("entrance.tmx"))?;
    let small = small.replace(r#"width="44" height="18""#, r#"width="500" height="200""#);
    let (mut large, mut parts) = (String::new(), small.split(" <layer "));
    large.extend(parts.next());
    for (number, part) in parts.enumerate() {
        let (head, rest) = part.split_once("csv\">").ok_or("a layer is not CSV")?;
        let (data, tail) = rest.split_once("</data>").ok_or("a layer has no end")?;
        let tiles = Vec::from_iter(data.split(',').map(str::trim));
        let repeated =
            Size::new(500, 200).cells().map(|Cell { x, y }| tiles[(y % 18 * 44 + x % 44) as usize]);
        let layer = format!(" <layer {head}csv\">{}</data>", Vec::from_iter(repeated).join(","));
        let twin = layer.replacen("id=\"", "id=\"10", 1).replacen("name=\"", "name=\"Under ", 1);
        large.extend((number < 4).then(|| twin + "</layer>"));
        large += &(layer + tail);
    }
    std::fs::write(folder.join("large.tmx"), large)?;
    Ok(folder.join("large.tmx"))
}

/// A window with nowhere to show.
struct Screen {
    ctx: Context,
    window: Window,
}

impl Screen {
    /// Opens a starter level, repeated to fill a size, with a route across it and every cell locked.
    fn open(folder: &Path, game: &str, size: Size) -> Outcome<Self> {
        let game = common::game(game)?;
        let starter = builtin::starter_levels(&game)?.swap_remove(0).level;
        let Size { width, height } = starter.size();
        let repeated = |Cell { x, y }| Cell::new(x % width, (y - size.height).rem_euclid(height));
        let mut level = Level::new(Grid::from_fn(size, |cell| starter.tiles()[repeated(cell)]));
        level.route = Route::through([0, size.width - 1].map(|x| Cell::new(x, size.height - 2)));

        let (path, mut options) = (folder.join("bench.json"), ExportOptions::default());
        options.route = true;
        let export = Export { game: &game, format: Format::Json, options: &options };
        export.to_file(&[ExportItem::new("Bench", level)], &path)?.write(IfExists::Refuse)?;
        std::fs::write(folder.join("preferences.ron"), PREFERENCES)?;
        let mut screen = Self::on(folder, path)?;
        screen.press(Modifiers::NONE, Key::K);
        screen.settle();
        Ok(screen)
    }

    fn on(folder: &Path, path: PathBuf) -> Outcome<Self> {
        let ctx = Context::default();
        let mut screen = Self { window: Window::headless(&ctx, folder, Some(path))?, ctx };
        screen.settle();
        Ok(screen)
    }

    /// Drags in a wide circle, at sixty frames a second.
    fn drag(&mut self, button: PointerButton) -> Times {
        let point = |frame: usize| {
            pos2(900.0, 480.0) + Vec2::angled(frame as f32 / 25.0) * vec2(500.0, 220.0)
        };
        let press = |pressed| Event::PointerButton {
            pos: point(0),
            button,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.frame(vec![Event::PointerMoved(point(0)), press(true)]);
        let mut times = Vec::new();
        for frame in 0..FRAMES {
            let start = Instant::now();
            self.frame(vec![Event::PointerMoved(point(frame))]);
            times.push(start.elapsed());
            std::thread::sleep(Duration::from_millis(16).saturating_sub(start.elapsed()));
        }
        self.frame(vec![press(false)]);
        times.into_iter().collect()
    }

    /// Waits for the verdict and the survey, but not for all the variations of a huge level.
    fn settle(&mut self) {
        let patience = Instant::now() + Duration::from_secs(10);
        while self.window.is_busy() && Instant::now() < patience {
            self.frame(Vec::new());
            std::thread::sleep(Duration::from_millis(20));
        }
        self.press(Modifiers::COMMAND, Key::Period);
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)]);
    }

    /// Moves the brush to another cell in each frame.
    fn sweep(&mut self) -> Outcome<Times> {
        Times::of(FRAMES, |frame| {
            self.frame(vec![Event::PointerMoved(pos2(600.0 + (frame % 16) as f32 * 40.0, 500.0))]);
            Ok(())
        })
    }

    fn frame(&mut self, events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_max(Pos2::ZERO, pos2(1920.0, 1080.0)));
        let input =
            RawInput { screen_rect, events, max_texture_side: Some(8192), ..Default::default() };

        let mut output = self.ctx.run_ui(input, |ui| {
            self.window.update(ui.ctx());
            self.window.show(ui);
        });
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        output.textures_delta.clear();
    }
}
