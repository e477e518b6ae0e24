//! A trained network, as a model file or a project holds it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::formats::Fault;
use crate::generate::{Network, NetworkInfo};

/// A network, in a model file or a project.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NetworkFile {
    pub about: NetworkInfo,
    /// The CRC-32 of the weights' bytes.
    checksum: u32,
    /// Little-endian 32-bit floats, in base 64.
    weights: String,
}

impl NetworkFile {
    pub fn new(network: &Network) -> Self {
        let bytes: Vec<_> = network.weights().flat_map(f32::to_le_bytes).collect();
        Self {
            about: network.info().clone(),
            checksum: checksum(&bytes),
            weights: STANDARD.encode(bytes),
        }
    }

    pub fn read(self) -> Result<Network, Fault> {
        let damaged = |cause| Fault::new(format!("the network is damaged: {cause}"));
        let bytes =
            STANDARD.decode(self.weights).ok().filter(|bytes| checksum(bytes) == self.checksum);
        let bytes = bytes.ok_or_else(|| damaged("its weights do not match their checksum"))?;
        let weights: Vec<_> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        Network::assemble(self.about, &weights).map_err(damaged)
    }
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}
