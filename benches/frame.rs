//! How long it takes to build and tessellate one frame, at 1920x1080. No GPU is involved.
//!
//! Run it with `cargo bench --bench frame`. It fails if a median is over the budget.

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Context, Event, Key, Modifiers, Pos2, RawInput, Rect, pos2};
use waytile::formats::project::{self, Design, GameSource, Project, ProjectGame};
use waytile::formats::{builtin, file};
use waytile::level::{Cell, Grid, Level, Route, Size};
use waytile::ui::Window;

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

const BUDGET: Duration = Duration::from_millis(4);
const FRAMES: usize = 300;
const PREFERENCES: &str =
    r#"(shows_grid: true, overlays: {"Reach": true, "Traps": true, "Areas": true})"#;

fn main() -> Outcome<()> {
    println!("{:<22}{:<12}{:>10}{:>10}", "level", "view", "median", "95th");
    let mut slowest = Duration::ZERO;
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
            let times = screen.sweep();
            let (median, high) = (times[FRAMES / 2], times[FRAMES * 95 / 100]);
            println!("{:<22}{view:<12}{median:>10.2?}{high:>10.2?}", format!("{game} {size}"));
            slowest = slowest.max(median);
        }
    }
    if slowest > BUDGET { Err(format!("a frame took {slowest:.2?}").into()) } else { Ok(()) }
}

/// A window with nowhere to show.
struct Screen {
    ctx: Context,
    window: Window,
}

impl Screen {
    /// Opens a starter level, repeated to fill a size, with a route across it and some locks.
    fn open(folder: &Path, game: &str, size: Size) -> Outcome<Self> {
        let game = ProjectGame::load(GameSource::Builtin(game.into()))?;
        let starter = builtin::starter_levels(&game.loaded)?.swap_remove(0).level;
        let Size { width, height } = starter.size();
        let repeated = |Cell { x, y }| Cell::new(x % width, (y - size.height).rem_euclid(height));
        let mut level = Level::new(Grid::from_fn(size, |cell| starter.tiles()[repeated(cell)]));
        level.route = Route::through([0, size.width - 1].map(|x| Cell::new(x, size.height - 2)));
        size.cells().filter(|cell| cell.y % 8 == 0).for_each(|cell| level.set_locked(cell, true));

        let path = folder.join("bench.waytile");
        project::write(&path, &Project::new(game, Design::new("Bench", level)))?;
        file::write(
            &folder.join("preferences.ron"),
            PREFERENCES.as_bytes(),
            file::IfExists::Replace,
        )?;
        let ctx = Context::default();
        let mut screen = Self { window: Window::headless(&ctx, folder, Some(path))?, ctx };
        // Variations of a huge level take long, and the verdict and the survey come before them.
        let patience = Instant::now() + Duration::from_secs(20);
        while screen.window.is_busy() && Instant::now() < patience {
            screen.frame(Vec::new());
            std::thread::sleep(Duration::from_millis(20));
        }
        screen.press(Modifiers::COMMAND, Key::Period);
        Ok(screen)
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)]);
    }

    /// Moves the brush to another cell in each frame, and gives the frames' times in order of size.
    fn sweep(&mut self) -> Vec<Duration> {
        let hover = |frame| Event::PointerMoved(pos2(600.0 + (frame % 16) as f32 * 40.0, 500.0));
        let mut times: Vec<_> = (0..FRAMES).map(|frame| self.frame(vec![hover(frame)])).collect();
        times.sort();
        times
    }

    fn frame(&mut self, events: Vec<Event>) -> Duration {
        let screen_rect = Some(Rect::from_min_max(Pos2::ZERO, pos2(1920.0, 1080.0)));
        let input =
            RawInput { screen_rect, events, max_texture_side: Some(8192), ..Default::default() };
        let start = Instant::now();
        let mut output = self.ctx.run_ui(input, |ui| {
            self.window.tend(ui.ctx());
            self.window.show(ui);
        });
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        output.textures_delta.clear();
        start.elapsed()
    }
}
