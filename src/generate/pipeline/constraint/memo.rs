//! Keeps the result of a slow search for as long as only things that do not affect it change.

use std::cell::RefCell;
use std::rc::Rc;

use crate::game::Role;
use crate::level::Grid;
use crate::rules::Board;

/// The last result, with the roles that it was found for.
pub(super) struct BoardMemo<T>(RefCell<Option<(Grid<Role>, Rc<T>)>>);

impl<T> Default for BoardMemo<T> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<T> BoardMemo<T> {
    /// The last result if only bonuses have changed since, or else a new one.
    pub fn get(&self, board: &Board, search: impl FnOnce() -> T) -> Rc<T> {
        let roles = board.roles().map(|role| if role == Role::Bonus { Role::Open } else { role });
        let mut last = self.0.borrow_mut();
        last.take_if(|(known, _)| *known != roles);
        Rc::clone(&last.get_or_insert_with(|| (roles, Rc::new(search()))).1)
    }
}
