//! The layers of a level, and how each is shown.

use std::ops::{Index, IndexMut};

use crate::editor::notices::Notices;

/// One of the layers in the window's list. The papers call the first three the structure, path
/// and section layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LevelLayer {
    Tiles,
    Route,
    Sections,
    /// The cells that no generator may change.
    Locks,
}

impl LevelLayer {
    pub const ALL: [Self; 4] = [Self::Tiles, Self::Route, Self::Sections, Self::Locks];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tiles => "Tiles",
            Self::Route => "Route",
            Self::Sections => "Sections",
            Self::Locks => "Locks",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayerState {
    pub is_visible: bool,
    /// Whether tools and generators must leave the whole layer alone.
    pub is_locked: bool,
    pub opacity: f32,
}

/// The state of each layer, indexed by [`LevelLayer`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayerStates([LayerState; LevelLayer::ALL.len()]);

impl LayerState {
    /// A hidden layer is not changed either, so that no edit goes unseen.
    pub fn is_editable(self) -> bool {
        self.is_visible && !self.is_locked
    }
}

impl LayerStates {
    /// Whether a layer may be changed. If not, a notice says why.
    pub(super) fn may_edit(&self, layer: LevelLayer, notices: &mut Notices) -> bool {
        let (state, name) = (self[layer], layer.name());
        if state.is_locked {
            notices.info(format!("The {name} layer is locked. Unlock it under Layers."));
        } else if !state.is_visible {
            notices.info(format!("The {name} layer is hidden. Show it under Layers."));
        }
        state.is_editable()
    }
}

impl Default for LayerStates {
    fn default() -> Self {
        Self([LayerState { is_visible: true, is_locked: false, opacity: 1.0 }; _])
    }
}

impl Index<LevelLayer> for LayerStates {
    type Output = LayerState;

    fn index(&self, layer: LevelLayer) -> &LayerState {
        &self.0[layer as usize]
    }
}

impl IndexMut<LevelLayer> for LayerStates {
    fn index_mut(&mut self, layer: LevelLayer) -> &mut LayerState {
        &mut self.0[layer as usize]
    }
}
