//! The settings of the next network.

use std::ops::RangeInclusive;

use egui::{ComboBox, DragValue, Ui};

use crate::editor::Editor;
use crate::editor::document::settings;
use crate::generate::{Recipe, Trainer};
use crate::ui::widget;

pub fn ui(ui: &mut Ui, editor: &mut Editor) {
    let mut recipe = editor.document.project().recipe;
    widget::heading(ui, "Network");
    size_ui(ui, &mut recipe);
    let help =
        "The most passes over the examples. Training stops sooner if it stops getting better.";
    widget::setting(ui, "Epochs", help, |ui| ui.add(number(&mut recipe.epochs, Recipe::EPOCHS)));
    let help =
        "How much of the network is switched off at each step, so that it cannot simply memorise.";
    widget::setting(ui, "Dropout", help, |ui| {
        ui.add(number(&mut recipe.dropout, Recipe::DROPOUTS).suffix("%"))
    });

    widget::section(ui, "How it reads levels");
    let (encoding, hints, practice) =
        (&mut recipe.encoding, &mut recipe.hints, &mut recipe.practice);
    let may_practise = encoding.paths && Trainer::can_practise(editor.document.game());
    #[rustfmt::skip]
    let switches = [
        (&mut encoding.paths, true, "Mark the player's path", "It learns where the player goes as well, which makes far more of its levels beatable (path information)."),
        (&mut encoding.snaking, true, "Snake up and down", "It reads columns up and down in turn, and not all upward (snaking)."),
        (&mut encoding.depth, true, "Mark how far along it is", "One more mark every five columns. It makes training about twice as slow (column depth)."),
        (hints, true, "Show it the neighbours", "It is told its place in the column and the tiles beside it, which the paper's network must work out (hints)."),
        (practice, may_practise, "Practise on its own levels", "The solver corrects levels that it writes, and it learns from its mistakes. It takes the path, and a jumping game with nothing to collect."),
    ];
    for (is_on, is_enabled, name, help) in switches {
        let switch = ui.add_enabled(is_enabled, egui::Checkbox::new(is_on, name));
        switch.on_hover_text(help).on_disabled_hover_text(help);
    }
    if recipe != editor.document.project().recipe {
        settings::set_recipe(&mut editor.document, recipe);
    }
}

fn size_ui(ui: &mut Ui, recipe: &mut Recipe) {
    let usual = Recipe::default();
    let sizes = [
        ("Small", (1, 64)),
        ("Usual", (usual.layers, usual.units)),
        ("The paper's (slow)", (3, 512)),
    ];
    let mut size = (recipe.layers, recipe.units);
    let help = "A larger network can learn more, and takes longer to train and to grow a level.";
    widget::setting(ui, "Size", help, |ui| {
        let name = sizes.iter().find(|named| named.1 == size).map_or("Custom", |named| named.0);
        let options = |ui: &mut Ui| {
            sizes
                .into_iter()
                .for_each(|(name, own)| drop(ui.selectable_value(&mut size, own, name)));
        };
        ComboBox::from_id_salt("size")
            .selected_text(name)
            .width(ui.available_width())
            .show_ui(ui, options)
            .response
    });
    (recipe.layers, recipe.units) = size;
    widget::setting(
        ui,
        "Layers",
        "How many layers are stacked, and how many LSTM blocks each has.",
        |ui| {
            let layers = ui.add(number(&mut recipe.layers, Recipe::LAYERS).speed(0.02));
            let label = ui.weak("of width");
            ui.add(number(&mut recipe.units, Recipe::UNITS).speed(1.0)).labelled_by(label.id);
            layers
        },
    );
}

fn number(value: &mut u16, range: RangeInclusive<u16>) -> DragValue<'_> {
    DragValue::new(value).range(range).clamp_existing_to_range(false).update_while_editing(false)
}
