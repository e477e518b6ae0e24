//! The questions that a draft still has, and taking their answers.

use super::GameDraft;
use super::tiles::is_usual_symbol;
use crate::game::{Body, QuestionTopic, Role, WonBy};
use crate::infer::{self, Answer, AnswerEffect, Question, Viewpoint, hints};
use crate::solve::Monitor;

impl GameDraft {
    /// What the examples could not say and the designer has not, in the order to ask it.
    pub fn questions(&self) -> Vec<Question> {
        let of_maps = self.guess().into_iter().flat_map(|guess| &guess.questions);
        let mut all = Vec::from_iter(of_maps.filter(|it| !self.is_answered(it.topic)).cloned());
        // Several things may be deadly, so that question stays until each has been answered for.
        for question in all.iter_mut().filter(|it| it.topic == QuestionTopic::Dangers) {
            let is_given =
                |it: &AnswerEffect| matches!(it, AnswerEffect::Role(it) if self.is_given(&it.what));
            question.answers.retain(|answer| !answer.effects.iter().any(is_given));
        }
        all.retain(|it| it.topic != QuestionTopic::Dangers || it.answers.len() > 1);
        all.extend(self.question_of_symbols().into_iter().chain(self.question_of_physics()));
        tiny_sort::stable::sort_by_key(&mut all, |it| it.topic);
        all
    }

    fn is_answered(&self, topic: QuestionTopic) -> bool {
        let (settled, is_first) = (&self.readings.settled, self.readings.taken == 0);
        let is_given = |role| settled.given.iter().any(|rule| rule.role == role);
        let is_said = |role| is_given(role) || settled.none_has.contains(&role);
        match topic {
            QuestionTopic::View => !is_first || self.readings.is_view_chosen,
            QuestionTopic::Ground => !is_first || settled.ground.is_some() || is_given(Role::Solid),
            QuestionTopic::Void => self.is_void_solid.is_some(),
            QuestionTopic::Start => {
                is_said(Role::Start)
                    || self.fixed_start.is_some()
                    || self.won_by == Some(WonBy::Exits)
            }
            QuestionTopic::Goal => {
                is_said(Role::Goal)
                    || !matches!(self.won_by, None | Some(WonBy::Goal | WonBy::CollectThenGoal))
            }
            QuestionTopic::Dangers => settled.none_has.contains(&Role::Deadly),
            QuestionTopic::Physics => false,
        }
    }

    /// A symbol of a text level that no legend describes is taken as solid.
    fn question_of_symbols(&self) -> Option<Question> {
        let unknown = self.tiles.iter().filter(|tile| {
            !tile.is_chosen
                && tile.role == Some(Role::Solid)
                && tile.origin.symbol().is_some_and(|it| !is_usual_symbol(it))
                && hints::role(&tile.hints, self.view()).is_none()
        });
        let symbols = Vec::from_iter(unknown.map(|tile| tile.symbol));
        let effects = symbols.iter().map(|&it| AnswerEffect::SymbolRole(it, Role::Solid));
        let listed = Vec::from_iter(symbols.iter().map(char::to_string)).join(" ");
        (!symbols.is_empty()).then(|| Question {
            topic: QuestionTopic::Ground,
            text: format!("Are these tiles solid: {listed}? If not, give them their roles."),
            answers: vec![Answer { is_assumed: true, ..Answer::plain("Yes", effects.collect()) }],
        })
    }

    fn question_of_physics(&self) -> Option<Question> {
        let body = self.movement.body().filter(|body| body.is_guess)?;
        let kept = vec![AnswerEffect::Body(Body { is_guess: false, ..body })];
        let (text, to_change, to_keep) = match self.has_stated_jump() {
            true => (
                "Are the player's numbers right? They were read from your project.",
                "Let me correct them",
                "Yes, they are",
            ),
            false => (
                "How does your player run and jump? Only the game's code knows.",
                "Enter its numbers",
                "The guess is close enough",
            ),
        };
        let answers = vec![
            Answer::plain(to_change, vec![AnswerEffect::OwnPhysics]),
            Answer { is_assumed: true, ..Answer::plain(to_keep, kept) },
        ];
        Some(Question { topic: QuestionTopic::Physics, text: text.to_owned(), answers })
    }

    /// Takes an answer, and guesses the rest again in its light.
    pub fn answer(&mut self, answer: &Answer, monitor: &Monitor) {
        let (view, mut changes_roles, mut changes_ground) = (self.view(), false, false);
        for effect in &answer.effects {
            changes_roles |= matches!(effect, AnswerEffect::Role(_) | AnswerEffect::NoneHas(_));
            changes_ground |= matches!(effect, AnswerEffect::Ground(_));
            self.settle(effect);
        }
        // A saved game keeps its roles, and so does a guess that the designer picked.
        let is_open = self.saved.is_none() && self.readings.taken == 0;
        if self.view() != view {
            let is_side = self.view() == Viewpoint::Side;
            let movement = if is_side { infer::jumping(None) } else { Self::TOP_DOWN };
            self.guess_again(Some(&movement), monitor);
        } else if changes_ground || changes_roles && is_open {
            self.guess_again_keeping_choices(monitor);
        }
    }

    fn settle(&mut self, effect: &AnswerEffect) {
        match effect {
            AnswerEffect::View(view) => {
                if *view != self.view() {
                    let is_side = *view == Viewpoint::Side;
                    self.movement = if is_side { Self::JUMPING } else { Self::TOP_DOWN };
                }
                self.confirm_view();
            }
            AnswerEffect::Ground(key) => self.choose_ground(key.clone()),
            AnswerEffect::VoidIsSolid(is_solid) => self.is_void_solid = Some(*is_solid),
            AnswerEffect::Role(rule) => self.give_role(rule.what.clone(), rule.role),
            AnswerEffect::SymbolRole(symbol, role) => {
                let named = self.tiles_named(&symbol.to_string());
                named.into_iter().for_each(|index| self.set_role(index, Some(*role)));
            }
            AnswerEffect::NoneHas(role) => self.say_none_has(*role),
            AnswerEffect::WonBy(won_by) => self.won_by = Some(*won_by),
            AnswerEffect::FixedStart => self.fixed_start = Some(self.usual_fixed_start()),
            AnswerEffect::OwnPhysics => {}
            AnswerEffect::Body(body) => self.movement.set_body(Some(*body)),
        }
    }

    /// Says that the game is seen as the present movement has it.
    pub fn confirm_view(&mut self) {
        self.readings.is_view_chosen = true;
    }

    /// From the next guess on, the ground is the one with this key, if there is one.
    pub fn choose_ground(&mut self, key: String) {
        self.readings.settled.ground = Some(key);
    }

    /// Says that nothing which a question offers has a role.
    pub fn say_none_has(&mut self, role: Role) {
        self.readings.settled.none_has.push(role);
    }

    /// A fixed start for the designer to correct: two cells in from the top left corner.
    pub fn usual_fixed_start(&self) -> (i32, i32) {
        let cell = self.maps().first().map(|map| map.cell_size);
        cell.map_or((0, 0), |cell| (2 * cell.width, 2 * cell.height))
    }
}
