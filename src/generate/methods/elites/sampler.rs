//! Whole levels from Gram-Elites: elites in a row, joined through the n-gram.

use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::GramElites;
use super::ngram::Genome;
use crate::game::{Game, Roles};
use crate::generate::draft::{LevelDraft, PartialTiles};
use crate::generate::methods::Sampler;
use crate::generate::methods::markov::MarkovSampler;
use crate::generate::{Error, Example, Method, Slicing, Training};
use crate::level::{Cell, Grid, Tile};
use crate::random::HashedRandom;
use crate::solve::Monitor;

/// Fewer steps than a library gets, since a level uses only a few elites.
const STEPS: usize = 500;

/// Lays out elites. Slices cannot bend to a route or a lock, so a Markov chain fills in there.
pub(crate) struct EliteSampler {
    elites: GramElites,
    filler: MarkovSampler,
}

impl EliteSampler {
    pub fn train(
        game: &Arc<Game>,
        examples: &[Example],
        training: Training,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let filler = MarkovSampler::train(
            game,
            examples,
            Training { method: Method::Mdmc, ..training },
            monitor,
        )?;
        let slicing = Slicing::of(game);
        let breadths =
            examples.iter().map(|example| slicing.length_and_breadth(example.level.size()).1);
        let length = slicing.length_and_breadth(GramElites::segment_size(game)).0;
        let mut elites = GramElites::new(
            Arc::clone(game),
            examples,
            slicing.size(length, breadths.max().unwrap_or(1)),
            0,
        )?;
        elites.run(STEPS, monitor);
        if monitor.is_cancelled() { Err(Error::Cancelled) } else { Ok(Self { elites, filler }) }
    }

    /// Elites in a row, as a level of the draft's size. There are none if none was crossable.
    fn lay_out(&self, draft: &LevelDraft<'_>, random: HashedRandom) -> Option<Grid<Tile>> {
        let (slicing, ngram) = (Slicing::of(draft.game), &self.elites.ngram);
        let (length, breadth) = slicing.length_and_breadth(draft.size());
        let genomes: Vec<_> = self.elites.elites().map(|(_, elite)| &elite.genome).collect();
        let mut rng =
            ChaCha8Rng::seed_from_u64(random.for_purpose("elites").below(u32::MAX).into());
        let mut row = Genome::new();
        while row.len() < length {
            let next = genomes.choose(&mut rng)?;
            row = ngram
                .connect(row.clone(), next)
                .filter(|longer| longer.len() > row.len())
                .unwrap_or_else(|| [&row[..], next].concat());
        }
        let tiles = slicing.join(&ngram.slices_of(&row[..length]));
        Some(slicing.join(&slicing.pieces(draft.game, &tiles, breadth)))
    }
}

impl Sampler for EliteSampler {
    fn fill(
        &self,
        draft: &LevelDraft<'_>,
        partial: PartialTiles,
        random: HashedRandom,
    ) -> Grid<Tile> {
        // Only a first sample is laid out. Anything later repairs a part, and must fit around it.
        let is_first = partial == draft.kept_tiles();
        let Some(mut tiles) = is_first.then(|| self.lay_out(draft, random)).flatten() else {
            return self.filler.fill(draft, partial, random);
        };
        partial.iter().for_each(|(cell, kept)| tiles[cell] = kept.unwrap_or(tiles[cell]));
        let disallowed =
            tiles.iter().filter(|&(cell, tile)| !draft.allows(cell, tile)).map(|(cell, _)| cell);
        self.filler.fill(draft, draft.erase(&tiles, disallowed), random)
    }

    fn affinities(
        &self,
        draft: &LevelDraft<'_>,
        tiles: &Grid<Tile>,
        cells: &[Cell],
        roles: Roles,
    ) -> Vec<f32> {
        self.filler.affinities(draft, tiles, cells, roles)
    }
}
