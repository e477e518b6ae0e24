//! The settings of the model, which most designers leave folded away.

use egui::{ComboBox, DragValue, Response, Slider, Ui};

use super::controls::{edit_settings, raw_ui, wide_slider};
use crate::editor::Editor;
use crate::editor::document::settings;
use crate::editor::tasks::learning::LearningTask;
use crate::generate::{Clustering, Distance, Method, Neighbourhood, Settings};
use crate::ui::command::{Command, NetworkCommand};
use crate::ui::labels::method_name;
use crate::ui::state::UiState;
use crate::ui::widget;

pub fn ui(ui: &mut Ui, state: &mut UiState) {
    let editor = &mut state.editor;
    choice_ui(ui, editor);
    let mut training = editor.document.project().training;
    let is_chain = training.method != Method::Lstm;
    if is_chain {
        let help = "The neighbours that each tile is chosen by. ns0 to ns3 are the network structures of the multi-layer MdMC paper.";
        widget::setting(ui, "Context", help, |ui| {
            options_ui(ui, &mut training.neighbourhood, Neighbourhood::ALL, neighbourhood_name)
        });
    }
    if training.method == Method::Multilayer {
        let help = "Sections are the kinds of chunk that the examples are made of, and not a grid over them.";
        ui.checkbox(&mut training.clustered_sections, "Clustered sections").on_hover_text(help);
    }
    if training.is_clustered() {
        clustering_ui(
            ui,
            &mut training.clustering,
            !editor.document.project().corpus.picked.is_empty(),
        );
    }
    if training != editor.document.project().training {
        settings::set_training(&mut editor.document, training);
    }
    if is_chain {
        look_ahead_ui(ui, editor);
    } else {
        network_ui(ui, state);
    }
    raw_ui(ui, &mut state.editor);
}

fn look_ahead_ui(ui: &mut Ui, editor: &mut Editor) {
    edit_settings(editor, "Change look-ahead", |settings| {
        let help = "How many cells ahead a tile must leave a pattern that the examples have.";
        widget::setting(ui, "Look-ahead", help, |ui| {
            let slider = Slider::new(&mut settings.look_ahead, 0..=Settings::MAX_LOOK_AHEAD);
            let slider = wide_slider(ui, slider.show_value(false));
            ui.weak(settings.look_ahead.to_string());
            slider
        })
    });
}

/// The choice among the methods that suit the game.
pub fn choice_ui(ui: &mut Ui, editor: &mut Editor) {
    let (mut training, game) = (editor.document.project().training, editor.document.game());
    let help = match game.is_vgdl() {
        true => {
            "Design patterns builds a level of 3x3 blocks at once. Evolution breeds such levels for some seconds, for how well simulated players fare in them."
        }
        false => {
            "Pieces of the examples joins parts of whole maps, with their art. Multi-layer chooses each tile by its neighbours, the route and the section; single-layer (MdMC) by its neighbours alone. Hierarchical lays out chunks, and then fills them in. Gram-Elites joins whole slices of the examples, and design patterns 3x3 blocks. The neural network (an LSTM) writes the level as one long string."
        }
    };
    let suited =
        Vec::from_iter(Method::ALL.iter().copied().filter(|it| it.objection(game).is_none()));
    widget::setting(ui, "Model", help, |ui| {
        options_ui(ui, &mut training.method, &suited, method_name)
    });
    if training != editor.document.project().training {
        settings::set_training(&mut editor.document, training);
    }
}

fn clustering_ui(ui: &mut Ui, clustering: &mut Clustering, are_picked: bool) {
    let Clustering { side, count, distance } = clustering;
    let number = |value, range| {
        DragValue::new(value)
            .range(range)
            .clamp_existing_to_range(false)
            .update_while_editing(false)
            .speed(0.05)
    };
    let help = "How many kinds of chunk there are (k), and how many tiles wide and high each is (T). Sections that you have picked settle both.";
    widget::setting(ui, "Sections", help, |ui| {
        let count = ui.add_enabled(!are_picked, number(count, Clustering::COUNTS));
        let label = ui.weak("of size");
        ui.add_enabled(!are_picked, number(side, Clustering::SIDES)).labelled_by(label.id);
        count
    });
    widget::setting(
        ui,
        "Alike by",
        "What makes two chunks the same kind: the distance metric.",
        |ui| options_ui(ui, distance, Distance::ALL, distance_name),
    );
}

fn options_ui<T: Copy + PartialEq>(
    ui: &mut Ui,
    value: &mut T,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Response {
    let combo = ComboBox::from_id_salt(std::any::type_name::<T>()).selected_text(name(*value));
    let options =
        |ui: &mut Ui| all.iter().for_each(|&it| drop(ui.selectable_value(value, it, name(it))));
    combo.width(ui.available_width()).show_ui(ui, options).response
}

fn neighbourhood_name(neighbourhood: Neighbourhood) -> &'static str {
    match neighbourhood {
        Neighbourhood::Ns0 => "No neighbours (ns0)",
        Neighbourhood::Ns1 => "One neighbour (ns1)",
        Neighbourhood::Ns2 => "Two neighbours (ns2)",
        Neighbourhood::Ns3 => "Three neighbours (ns3)",
        Neighbourhood::Wide => "Wide",
    }
}

fn distance_name(distance: Distance) -> &'static str {
    match distance {
        Distance::Histogram => "Tile counts (Histogram)",
        Distance::Direct => "Exact tiles (Direct)",
        Distance::Markov => "Tile order (Markov)",
        Distance::Shape => "Shape",
        Distance::Weighted => "Tile roles (Weighted)",
    }
}

/// Which network is in use, and the way to another.
fn network_ui(ui: &mut Ui, state: &mut UiState) {
    widget::note(ui, network_text(&state.editor));
    ui.horizontal(|ui| {
        Command::from(NetworkCommand::Show).button(ui, state, "Train…");
        Command::from(NetworkCommand::Load).button(ui, state, "Load…");
        Command::from(NetworkCommand::UntilEnd).button(ui, state, "Grow until the end");
    });
}

fn network_text(editor: &Editor) -> String {
    match (&editor.document.project().network, editor.tasks.get::<LearningTask>().network()) {
        (Some(own), _) => {
            let (recipe, epoch) = (own.recipe(), own.epoch().number);
            format!("Your network: {} × {}, from epoch {epoch}.", recipe.layers, recipe.units)
        }
        (None, Some(_)) => "The built-in network, which learned from the starter levels.".into(),
        (None, None) => "There is no network for this game yet.".into(),
    }
}
