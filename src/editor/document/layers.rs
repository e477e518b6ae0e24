//! The layers of a level, and how each is shown.

use std::ops::{Index, IndexMut};

use crate::editor::Editor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Structure,
    Path,
    Section,
    /// The cells that no generator may change.
    Locks,
}

impl Layer {
    pub const ALL: [Self; 4] = [Self::Structure, Self::Path, Self::Section, Self::Locks];

    pub fn name(self) -> &'static str {
        match self {
            Self::Structure => "Tiles",
            Self::Path => "Route",
            Self::Section => "Sections",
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layers([LayerState; Layer::ALL.len()]);

impl LayerState {
    /// What cannot be seen is not changed either, so that no edit comes as a surprise.
    pub fn is_editable(self) -> bool {
        self.is_visible && !self.is_locked
    }
}

impl Default for Layers {
    fn default() -> Self {
        Self([LayerState { is_visible: true, is_locked: false, opacity: 1.0 }; _])
    }
}

impl Index<Layer> for Layers {
    type Output = LayerState;

    fn index(&self, layer: Layer) -> &LayerState {
        &self.0[layer as usize]
    }
}

impl IndexMut<Layer> for Layers {
    fn index_mut(&mut self, layer: Layer) -> &mut LayerState {
        &mut self.0[layer as usize]
    }
}

impl Editor {
    /// Whether a layer may be changed. If not, the designer is told why.
    pub fn may_edit(&mut self, layer: Layer) -> bool {
        let (state, name) = (self.layers[layer], layer.name());
        if state.is_locked {
            self.notices.tell(format!("The {name} layer is locked. Unlock it under Layers."));
        } else if !state.is_visible {
            self.notices.tell(format!("The {name} layer is hidden. Show it under Layers."));
        }
        state.is_editable()
    }
}
