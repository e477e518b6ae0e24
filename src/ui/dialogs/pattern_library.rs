//! The pattern library: every 3x3 pattern of the corpus, how common it is, and where it is from.

use egui::{Align2, Color32, FontId, Rect, ScrollArea, Sense, StrokeKind, Ui, Vec2, vec2};

use crate::editor::Editor;
use crate::editor::tasks::patterns::{PatternCountTask, RankedPatterns};
use crate::generate::{CellClasses, Pattern};
use crate::ui::{theme, widget};
use crate::vgdl::SpriteClass;

pub const WIDTH: f32 = 760.0;
const COLUMNS: usize = 8;
const CARD: Vec2 = vec2(62.0, 78.0);
/// How many games are named in which a pattern is commonest, and how many in which it is rarest.
const GAMES_NAMED: usize = 3;

#[derive(Default)]
pub struct PatternLibraryDialog {
    filter: PatternFilter,
    /// The chosen pattern's place among those that pass the filter.
    chosen: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum PatternFilter {
    #[default]
    All,
    Borders,
    With(SpriteClass),
}

impl PatternFilter {
    const ALL: [(Self, &str); 5] = [
        (Self::All, "All"),
        (Self::Borders, "Borders"),
        (Self::With(SpriteClass::Avatar), "With avatar"),
        (Self::With(SpriteClass::Harmful), "With hazards"),
        (Self::With(SpriteClass::Collectable), "With pickups"),
    ];

    fn passes(self, pattern: &Pattern) -> bool {
        match self {
            Self::All => true,
            Self::Borders => pattern.is_border(),
            Self::With(class) => pattern.has(class),
        }
    }
}

impl PatternLibraryDialog {
    /// Says whether it stays open.
    pub fn ui(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        match editor.with_task(PatternCountTask::request) {
            None => drop(widget::note(ui, "Counting patterns…")),
            Some(patterns) if patterns.ranked.is_empty() => {
                widget::note(
                    ui,
                    "There are no patterns yet. Add levels, or a folder of VGDL games, under Corpus.",
                );
            }
            Some(patterns) => self.patterns_ui(ui, &patterns),
        }
        widget::dialog_buttons(ui, |ui| {
            let stays = !widget::default_button(ui, "Close");
            widget::from_left(ui, legend_ui);
            stays
        })
    }

    fn patterns_ui(&mut self, ui: &mut Ui, RankedPatterns { library, ranked }: &RankedPatterns) {
        let [patterns, levels, games] =
            [(ranked.len(), "pattern"), (library.levels(), "level"), (library.games(), "game")]
                .map(|(count, noun)| widget::counted(count, noun));
        let text = format!(
            "{patterns} from {levels} of {games}. Levels are built of these, each as often as it occurs here."
        );
        widget::note(ui, text);
        ui.horizontal(|ui| {
            for (filter, name) in PatternFilter::ALL {
                if ui.selectable_value(&mut self.filter, filter, name).changed() {
                    self.chosen = 0;
                }
            }
        });
        let shown: Vec<_> =
            ranked.iter().filter(|(pattern, _)| self.filter.passes(pattern)).collect();
        let height = (ui.ctx().content_rect().height() - 280.0).clamp(160.0, 480.0);
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(COLUMNS as f32 * (CARD.x + 4.0) + 10.0);
                ui.set_height(height);
                self.cards_ui(ui, &shown, library.windows());
            });
            ui.vertical(|ui| match shown.get(self.chosen) {
                Some((pattern, count)) => {
                    details_ui(ui, pattern, *count, library.windows(), &library.influence(pattern));
                }
                None => drop(widget::note(ui, "No pattern is of this sort.")),
            });
        });
    }

    fn cards_ui(&mut self, ui: &mut Ui, shown: &[&(Pattern, u64)], windows: u64) {
        ui.spacing_mut().item_spacing = Vec2::splat(4.0);
        let area = ScrollArea::vertical().auto_shrink(false);
        area.show_rows(ui, CARD.y, shown.len().div_ceil(COLUMNS), |ui, rows| {
            for first in rows.map(|row| row * COLUMNS) {
                ui.horizontal(|ui| {
                    for (place, (pattern, count)) in
                        shown.iter().enumerate().skip(first).take(COLUMNS)
                    {
                        let name = format!("Pattern {}", place + 1);
                        let (response, colour) =
                            widget::choice(ui, CARD, &name, place == self.chosen);
                        let rect = response.rect.shrink(4.0);
                        paint_pattern(
                            ui,
                            pattern,
                            Rect::from_min_size(rect.min, Vec2::splat(rect.width())),
                        );
                        let (text, font) = (percent(*count, windows), FontId::proportional(11.5));
                        ui.painter().text(
                            rect.center_bottom(),
                            Align2::CENTER_BOTTOM,
                            text,
                            font,
                            colour,
                        );
                        if response.clicked() {
                            self.chosen = place;
                        }
                    }
                });
            }
        });
    }
}

fn details_ui(ui: &mut Ui, pattern: &Pattern, count: u64, windows: u64, influence: &[(&str, f64)]) {
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.spacing_mut().interact_size.y = 15.0;
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(108.0), Sense::hover());
    paint_pattern(ui, pattern, rect);
    ui.label(format!("{count} of {windows} windows"));
    if pattern.is_border() {
        widget::note(ui, "It can lie along a border.");
    }
    if pattern.has(SpriteClass::Avatar) {
        widget::note(ui, "It places the avatar.");
    }
    let most = influence.iter().filter(|(_, points)| *points > 0.0).take(GAMES_NAMED);
    let least = influence.iter().rev().filter(|(_, points)| *points < 0.0).take(GAMES_NAMED);
    for (title, games) in
        [("Commonest in", Vec::from_iter(most)), ("Rarest in", Vec::from_iter(least))]
    {
        if !games.is_empty() {
            widget::section(ui, title);
        }
        for (game, points) in games {
            ui.horizontal(|ui| {
                widget::from_right(ui, |ui| {
                    let help = "Its share of this game's windows, less its share of all (the game's influence).";
                    ui.weak(format!("{:+.2}%", 100.0 * points)).on_hover_text(help);
                    widget::from_left(ui, |ui| ui.add(egui::Label::new(*game).truncate()));
                });
            });
        }
    }
}

fn legend_ui(ui: &mut Ui) {
    let singles =
        SpriteClass::ALL[..4].iter().map(|&class| (CellClasses::of([class]), class.name()));
    for (classes, name) in singles.chain([(CellClasses::of([SpriteClass::Other; 2]), "other")]) {
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(16.0), Sense::hover());
        paint_cell(ui, classes, rect);
        ui.weak(widget::capitalised(name));
        ui.add_space(6.0);
    }
}

fn percent(count: u64, windows: u64) -> String {
    match 100.0 * count as f64 / windows as f64 {
        ..0.01 => "<0.01%".to_owned(),
        share => format!("{share:.2}%"),
    }
}

fn paint_pattern(ui: &Ui, pattern: &Pattern, rect: Rect) {
    let side = rect.width() / 3.0;
    for (row, y) in pattern.0.iter().zip(0u8..) {
        for (&classes, x) in row.iter().zip(0u8..) {
            let corner = rect.min + vec2(x.into(), y.into()) * side;
            paint_cell(ui, classes, Rect::from_min_size(corner, Vec2::splat(side)).shrink(0.5));
        }
    }
    ui.painter().rect_stroke(rect, 0, (1.0, theme::of(ui).line), StrokeKind::Outside);
}

/// Each class has a shape of its own, as well as a colour. The avatar is drawn on top.
fn paint_cell(ui: &Ui, classes: CellClasses, rect: Rect) {
    let (painter, centre, radius) = (ui.painter(), rect.center(), rect.width() * 0.32);
    let polygon = |corners: &[[f32; 2]], colour| {
        let points = corners.iter().map(|&corner| centre + Vec2::from(corner) * radius).collect();
        painter.add(egui::Shape::convex_polygon(points, colour, egui::Stroke::NONE));
    };
    let ground = if classes.has(SpriteClass::Solid) { 0x8a } else { 0x2c };
    painter.rect_filled(rect, 0, Color32::from_rgb(ground, ground + 3, ground + 18));
    if classes.classes().filter(|&class| class == SpriteClass::Other).count() > 1 {
        painter.rect_filled(
            rect.shrink(rect.width() * 0.2),
            1,
            Color32::from_rgb(0x8f, 0x6f, 0x4c),
        );
    }
    if classes.has(SpriteClass::Collectable) {
        polygon(&[[0.0, -1.1], [1.1, 0.0], [0.0, 1.1], [-1.1, 0.0]], theme::ACCENT_FILL);
    }
    if classes.has(SpriteClass::Harmful) {
        polygon(&[[0.0, -1.0], [1.0, 0.9], [-1.0, 0.9]], Color32::from_rgb(0xf0, 0x58, 0x50));
    }
    if classes.has(SpriteClass::Avatar) {
        painter.circle_filled(centre, radius, Color32::from_rgb(0x6c, 0xc4, 0xff));
    }
}
