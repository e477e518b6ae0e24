//! Small widgets that several panels use.

use egui::emath::GuiRounding;
use egui::{
    Align, Color32, Context, Frame, Id, InnerResponse, Key, Label, Layout, Modal, Modifiers, Rect,
    Response, RichText, Role, ScrollArea, Sense, StrokeKind, TextStyle, Ui, UiBuilder, Vec2,
    WidgetInfo, vec2,
};

use super::icon::Icon;
use super::theme::{self, ACCENT_FILL, ON_ACCENT, RADIUS};

/// The width of the names in a column of settings.
pub const NAME_WIDTH: f32 = 70.0;

/// A clickable area, tinted with the accent when it is chosen. The caller paints what is in it.
///
/// Gives the colour to paint with.
pub fn choice(ui: &mut Ui, size: Vec2, name: &str, is_chosen: bool) -> (Response, Color32) {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), is_chosen, name));
    let theme = theme::of(ui);
    if is_chosen {
        ui.painter().rect_filled(rect, RADIUS, theme.accent_background);
    } else if response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, theme.control);
    }
    if response.has_focus() {
        ui.painter().rect_stroke(rect, RADIUS, (1.0, theme.accent), StrokeKind::Inside);
    }
    (response, if is_chosen { theme.accent } else { theme.text })
}

pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str, is_chosen: bool) -> Response {
    let (response, colour) = choice(ui, Vec2::splat(24.0), name, is_chosen);
    icon.paint(ui.painter(), response.rect.shrink(4.0), colour);
    response
}

pub fn icon(ui: &mut Ui, icon: Icon, side: f32, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(side), Sense::hover());
    icon.paint(ui.painter(), rect, colour);
}

/// A button with an icon before its text. The primary one is filled with the accent.
pub fn big_button(ui: &mut Ui, icon: Icon, text: &str, size: Vec2, is_primary: bool) -> Response {
    const ICON: f32 = 15.0;
    const GAP: f32 = 7.0;
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), text));
    let look = ui.style().interact(&response);
    let (fill, colour) = match (is_primary, response.hovered()) {
        (true, true) => (ACCENT_FILL.lerp_to_gamma(Color32::WHITE, 0.25), ON_ACCENT),
        (true, false) => (ACCENT_FILL, ON_ACCENT),
        (false, _) => (look.weak_bg_fill, look.text_color()),
    };
    let painter = ui.painter();
    painter.rect(rect, RADIUS, fill, look.bg_stroke, StrokeKind::Outside);
    let text = painter.layout_no_wrap(text.into(), TextStyle::Button.resolve(ui.style()), colour);
    let content = Rect::from_center_size(rect.center(), vec2(ICON + GAP + text.size().x, ICON));
    icon.paint(painter, Rect::from_min_size(content.min, Vec2::splat(ICON)), colour);
    painter.galley(content.left_center() + vec2(ICON + GAP, -text.size().y / 2.0), text, colour);
    response
}

/// The button that most likely is wanted.
pub fn primary(text: &str) -> egui::Button<'_> {
    egui::Button::new(RichText::new(text).color(ON_ACCENT)).fill(ACCENT_FILL)
}

/// The button of a dialog that Enter also presses.
pub fn default_button(ui: &mut Ui, text: &str) -> bool {
    let is_elsewhere = ui.memory(|memory| memory.focused().is_some());
    // The key is used up, so that it does not also answer the dialog that comes next.
    let is_entered =
        !is_elsewhere && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
    ui.add(primary(text)).clicked() || is_entered && ui.is_enabled()
}

/// One of a row of tabs, underlined when it is open.
pub fn tab(ui: &mut Ui, text: &str, is_open: bool) -> Response {
    let theme = theme::of(ui);
    let colour = if is_open { theme.text } else { theme.faint };
    let font = TextStyle::Button.resolve(ui.style());
    let galley = ui.painter().layout_no_wrap(text.into(), font, colour);
    let (rect, response) =
        ui.allocate_exact_size(vec2(galley.size().x + 16.0, 28.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_open, text));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect.shrink2(vec2(0.0, 3.0)), RADIUS, theme.control);
    }
    ui.painter().galley(rect.center() - galley.size() / 2.0, galley, colour);
    if is_open {
        ui.painter().hline(rect.x_range().shrink(6.0), rect.bottom() - 1.0, (2.0, theme.accent));
    }
    response
}

/// The title of a part of a panel.
pub fn heading(ui: &mut Ui, text: &str) -> Response {
    let text = RichText::new(text.to_uppercase()).size(11.0).extra_letter_spacing(0.9);
    ui.label(text.weak())
}

/// A line between two parts of a panel, and the title of the second.
pub fn section(ui: &mut Ui, title: &str) {
    ui.add(egui::Separator::default().spacing(8.0));
    heading(ui, title);
}

/// A few words of help, in small faint text.
pub fn note(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).size(12.0).weak()).wrap())
}

/// A named setting, with its explanation as the name's tooltip.
pub fn setting(
    ui: &mut Ui,
    name: &str,
    help: &str,
    add: impl FnOnce(&mut Ui) -> Response,
) -> Response {
    let row = |ui: &mut Ui| {
        let size = vec2(NAME_WIDTH, ui.spacing().interact_size.y);
        let label = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(Label::new(name).truncate()).on_hover_text(help)
        });
        add(ui).labelled_by(label.inner.id)
    };
    keeping_focus(ui, (name, help), |ui| ui.horizontal(row).inner)
}

/// Gives some fields ids that follow from a name, which nothing beside them may have. egui counts the
/// widgets before a field to make its id, so when a note above comes or goes, the keyboard would
/// move to another field.
pub fn keeping_focus<R>(ui: &mut Ui, name: (&str, &str), add: impl FnOnce(&mut Ui) -> R) -> R {
    let id = ui.scope_id().with(name);
    ui.scope_builder(UiBuilder::new().scope_id(id), add).inner
}

/// Lays out the rest of a row from its right end.
pub fn from_right<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), add).inner
}

/// Lays out what is left of a row that was filled [`from_right`].
pub fn from_left<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::left_to_right(Align::Center), add).inner
}

/// A dialog with a title. Gives `None` in place of what `add` gives when Esc closes it.
pub fn modal<R>(
    ctx: &Context,
    title: &str,
    width: f32,
    add: impl FnOnce(&mut Ui) -> R,
) -> Option<R> {
    let frame = Frame::popup(&ctx.global_style()).inner_margin(20);
    let modal = Modal::new(Id::unique(title)).frame(frame).show(ctx, |ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.heading(title);
        add(ui)
    });
    (!ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))).then_some(modal.inner)
}

/// The row of buttons at the foot of a dialog, the rightmost first.
pub fn dialog_buttons<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(4.0);
    let InnerResponse { inner, .. } = ui.horizontal(|ui| {
        ui.spacing_mut().button_padding = vec2(14.0, 6.0);
        from_right(ui, add)
    });
    inner
}

/// A button that goes ahead and one that cancels. Once one is pressed, says whether to go ahead.
pub fn confirm(ui: &mut Ui, verb: &str, is_valid: bool) -> Option<bool> {
    dialog_buttons(ui, |ui| {
        let goes_ahead = ui.add_enabled_ui(is_valid, |ui| default_button(ui, verb)).inner;
        (ui.button("Cancel").clicked() || goes_ahead).then_some(goes_ahead)
    })
}

/// A message from the library as a sentence of its own.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A number of things, such as "1 tile" or "3 tiles".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The one text field of a dialog. It has the keyboard until Enter is pressed.
pub fn text_field(ui: &mut Ui, field: egui::TextEdit<'_>) -> Response {
    let response = ui.add(field.margin(6).desired_width(f32::INFINITY));
    if !response.lost_focus() && ui.memory(|memory| memory.focused().is_none()) {
        response.request_focus();
    }
    response
}

/// A frame for a picture to choose, and the rectangle for the picture.
pub fn swatch(ui: &mut Ui, size: Vec2, name: &str, is_chosen: bool) -> (Response, Rect) {
    let (response, colour) = choice(ui, size + Vec2::splat(4.0), name, is_chosen);
    let rect = response.rect.shrink(2.0).round_to_pixels(ui.pixels_per_point());
    if is_chosen || response.hovered() {
        ui.painter().rect_stroke(rect, 1, (2.0, colour), StrokeKind::Outside);
    }
    (response, rect)
}

/// A column that fills what is left of a panel, and scrolls.
pub fn scrolling(ui: &mut Ui, name: &str, add: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, add);
}
