//! Writing a string with a network: each token is drawn from those that are allowed.

use super::encoding::{FirstDirection, TokenSlot};
use super::input::InputEncoder;
use super::net::RunningNetwork;
use super::{Network, NetworkInfo, StringToken};
use crate::generate::Settings;
use crate::random::HashedRandom;

/// A token that is less likely than the likeliest by more than this, in nats, is never drawn. That
/// is odds of about 1 to 180. A level has thousands of tokens, so without it each has a few stray
/// tiles. A lower value gives tidier and plainer levels. It was set by trial.
const CUT_OFF: f32 = 5.2;

/// Samples a level's string from a network, one token at a time.
pub(super) struct TokenSampler<'a> {
    info: &'a NetworkInfo,
    reader: RunningNetwork<'a>,
    encoder: InputEncoder<'a>,
    /// Whether the network has read the input for the next slot.
    has_read: bool,
    first_direction: FirstDirection,
    /// The inverse of the temperature.
    sharpness: f32,
    cut_off: f32,
    random: HashedRandom,
}

impl<'a> TokenSampler<'a> {
    pub fn new(network: &'a Network, settings: &Settings, random: HashedRandom) -> Self {
        let first_directions = network.recipe().encoding.first_directions();
        Self {
            info: &network.info,
            reader: RunningNetwork::new(&network.weights),
            encoder: InputEncoder::new(&network.info),
            has_read: false,
            first_direction: first_directions
                [random.for_purpose("opening").below(first_directions.len() as u32) as usize],
            sharpness: settings.sharpness(),
            cut_off: CUT_OFF,
            random,
        }
    }

    /// A writer that draws even the least likely tokens.
    pub fn without_cut_off(self) -> Self {
        Self { cut_off: f32::INFINITY, ..self }
    }

    /// Writes a slice. For each place in it, `choose` gives the number of the token.
    pub fn slice(
        &mut self,
        slice: usize,
        mut choose: impl FnMut(usize, &TokenDistribution<'_>) -> usize,
    ) {
        for slot in self.slots(slice) {
            self.read_up_to(slot);
            let token = match slot {
                TokenSlot::Mark(mark) => self.info.number(mark),
                TokenSlot::Place { place, .. } => {
                    choose(place, &self.odds(self.random.fork(slice as u64).fork(place as u64)))
                        as u16
                }
            };
            self.encoder.put(slot, token);
            self.has_read = false;
        }
    }

    /// Whether the network would end the level here, before this slice.
    pub fn would_end(&mut self, slice: usize) -> bool {
        self.slots(slice).next().inspect(|&slot| self.read_up_to(slot));
        // The end is unlikely at any one slice, so the cut-off would put it off for ever.
        let next = TokenDistribution {
            cut_off: f32::INFINITY,
            ..self.odds(self.random.for_purpose("end").fork(slice as u64))
        }
        .draw(|_| true);
        next == Some(self.info.number(StringToken::LevelEnd).into())
    }

    pub fn first_direction(&self) -> FirstDirection {
        self.first_direction
    }

    fn slots(&self, slice: usize) -> impl Iterator<Item = TokenSlot> + use<> {
        self.info.recipe.encoding.slots(self.first_direction, slice, self.info.breadth)
    }

    fn read_up_to(&mut self, slot: TokenSlot) {
        if !std::mem::replace(&mut self.has_read, true) {
            self.reader.read(&self.encoder.input(slot));
        }
    }

    fn odds(&mut self, random: HashedRandom) -> TokenDistribution<'_> {
        TokenDistribution {
            scores: self.reader.scores(),
            sharpness: self.sharpness,
            cut_off: self.cut_off,
            random,
        }
    }
}

/// What the network expects next.
pub(super) struct TokenDistribution<'a> {
    scores: &'a [f32],
    sharpness: f32,
    cut_off: f32,
    random: HashedRandom,
}

impl TokenDistribution<'_> {
    /// Draws from the softmax over the tokens that are allowed, if any is.
    ///
    /// Ruling out other tokens than the one that was drawn does not change the draw.
    pub fn draw(&self, is_allowed: impl Fn(usize) -> bool) -> Option<usize> {
        let allowed = || self.scores.iter().enumerate().filter(|&(token, _)| is_allowed(token));
        let best = allowed().map(|(_, &score)| score).reduce(f32::max)?;

        let candidates = allowed().filter_map(|(token, score)| {
            let shortfall = (best - score) * self.sharpness;
            let time = || self.random.fork(token as u64).weighted_order(libm::expf(-shortfall));
            (shortfall < self.cut_off).then(|| (token, time()))
        });
        candidates.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(token, _)| token)
    }

    /// The chance that the next token passes a test.
    pub fn chance(&self, test: impl Fn(usize) -> bool) -> f32 {
        let best = self.scores.iter().copied().fold(f32::MIN, f32::max);
        let weight = |token: usize| libm::expf(self.scores[token] - best);
        let all = 0..self.scores.len();
        all.clone().filter(|&token| test(token)).map(weight).sum::<f32>()
            / all.map(weight).sum::<f32>()
    }
}
