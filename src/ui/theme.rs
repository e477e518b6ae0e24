//! Colours by meaning, and the look of egui's own widgets.

use egui::style::{HandleShape, ScrollStyle, WidgetVisuals};
use egui::{
    Color32, Context, CornerRadius, FontId, Margin, Shadow, Stroke, Style, TextStyle, Ui, vec2,
};

use crate::formats::storage::preferences;

pub const RADIUS: u8 = 5;

/// The colours of the window around the level.
pub struct ThemeColours {
    pub panel: Color32,
    /// The menu bar and the status bar.
    pub bar: Color32,
    /// Behind the level.
    pub backdrop: Color32,
    pub control: Color32,
    pub control_hovered: Color32,
    pub line: Color32,
    pub text: Color32,
    pub faint: Color32,
    /// For text and lines. It is [`ACCENT_FILL`], made dark enough to read if need be.
    pub accent: Color32,
    /// Behind whatever is chosen.
    pub accent_background: Color32,
    pub good: Color32,
    pub bad: Color32,
}

/// The yellow of the route, and of the one button that matters most.
pub const ACCENT_FILL: Color32 = rgb(0xffd04d);
pub const ON_ACCENT: Color32 = rgb(0x241b05);

const DARK: ThemeColours = ThemeColours {
    panel: rgb(0x1f222b),
    bar: rgb(0x191b22),
    backdrop: rgb(0x101116),
    control: rgb(0x2d313d),
    control_hovered: rgb(0x3b4050),
    line: rgb(0x323644),
    text: rgb(0xe8eaf0),
    faint: rgb(0xa0a6b8),
    accent: ACCENT_FILL,
    accent_background: rgb(0x463e27),
    good: rgb(0x5ce0a0),
    bad: rgb(0xff8080),
};

const LIGHT: ThemeColours = ThemeColours {
    panel: rgb(0xf8f8f6),
    bar: rgb(0xeeeeeb),
    backdrop: rgb(0xd8d9dc),
    control: rgb(0xe4e4e2),
    control_hovered: rgb(0xd3d4d4),
    line: rgb(0xd2d3d4),
    text: rgb(0x14161c),
    faint: rgb(0x50566a),
    accent: rgb(0x7d5200),
    accent_background: rgb(0xffe7a3),
    good: rgb(0x0b7443),
    bad: rgb(0xbb2230),
};

/// The colours of marks on a level. They lie on the game's art, so no theme changes them.
pub mod mark {
    use super::{Color32, rgb};

    pub const ROUTE: Color32 = super::ACCENT_FILL;
    pub const SOLUTION: Color32 = rgb(0x5cf2a0);
    pub const PROBLEM: Color32 = rgb(0xff5566);
    pub const TRAP: Color32 = rgb(0xff9440);
    pub const REACH: Color32 = rgb(0x6fd3ff);
    pub const STRAY: Color32 = rgb(0xff7be5);
    pub const RESAMPLED: Color32 = rgb(0xb9a2ff);
    pub const PLAIN: Color32 = Color32::WHITE;
    /// Around every mark, so that it shows on sky and on rock alike.
    pub const DARK_EDGE: Color32 = Color32::from_rgba_premultiplied(10, 10, 18, 200);

    /// A colour for each number, far in hue from those of the numbers next to it.
    pub fn numbered(number: u32) -> Color32 {
        egui::ecolor::Hsva::new((number as f32 * 0.381_966).fract(), 0.8, 0.95, 1.0).into()
    }
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub fn of(ui: &Ui) -> &'static ThemeColours {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn install(ctx: &Context) {
    ctx.style_mut_of(egui::Theme::Dark, |style| DARK.apply(style));
    ctx.style_mut_of(egui::Theme::Light, |style| LIGHT.apply(style));
    // Ctrl+Plus and Ctrl+Minus zoom the level, and not the whole window.
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
}

pub fn follow(ctx: &Context, choice: preferences::ThemeChoice) {
    ctx.set_theme(match choice {
        preferences::ThemeChoice::Dark => egui::ThemePreference::Dark,
        preferences::ThemeChoice::Light => egui::ThemePreference::Light,
        preferences::ThemeChoice::System => egui::ThemePreference::System,
    });
}

impl ThemeColours {
    fn apply(&self, style: &mut Style) {
        let sizes = [
            (TextStyle::Small, 11.5),
            (TextStyle::Body, 13.0),
            (TextStyle::Button, 13.0),
            (TextStyle::Heading, 17.0),
        ];
        style.text_styles.extend(sizes.map(|(role, size)| (role, FontId::proportional(size))));
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.35;

        let spacing = &mut style.spacing;
        spacing.item_spacing = vec2(6.0, 6.0);
        spacing.button_padding = vec2(8.0, 3.0);
        spacing.interact_size = vec2(36.0, 22.0);
        spacing.slider_rail_height = 4.0;
        spacing.menu_margin = Margin::same(6);
        spacing.tooltip_width = 300.0;
        // Tall enough that no list of choices hides its last ones.
        spacing.combo_height = 520.0;
        spacing.scroll = ScrollStyle::thin();

        let visuals = &mut style.visuals;
        visuals.panel_fill = self.panel;
        visuals.window_fill = self.panel;
        visuals.window_stroke = Stroke::new(1.0, self.control_hovered);
        visuals.extreme_bg_color = self.bar;
        visuals.weak_text_color = Some(self.faint);
        visuals.error_fg_color = self.bad;
        visuals.selection.bg_fill = self.accent_background;
        visuals.selection.stroke = Stroke::new(1.0, self.accent);
        visuals.text_cursor.stroke.color = self.accent;
        visuals.menu_corner_radius = CornerRadius::same(8);
        visuals.handle_shape = HandleShape::Rect { aspect_ratio: 0.55 };
        visuals.indent_has_left_vline = false;
        visuals.popup_shadow =
            Shadow { offset: [0, 4], blur: 16, spread: 0, color: Color32::from_black_alpha(70) };

        let widget = |fill, outline| WidgetVisuals {
            bg_fill: fill,
            weak_bg_fill: fill,
            bg_stroke: Stroke::new(1.0, outline),
            corner_radius: CornerRadius::same(RADIUS),
            fg_stroke: Stroke::new(1.3, self.text),
            expansion: 0.0,
        };
        let widgets = &mut visuals.widgets;
        widgets.noninteractive = widget(self.panel, self.line);
        widgets.inactive = widget(self.control, self.control);
        widgets.inactive.bg_fill = self.control_hovered;
        widgets.hovered = widget(self.control_hovered, self.control_hovered);
        widgets.active = widget(self.control_hovered, self.accent);
        widgets.open = widgets.hovered;
    }
}
