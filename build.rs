//! Rebuilds when an embedded game or starter level changes, which `include_dir!` cannot ask for.

fn main() {
    println!("cargo::rerun-if-changed=tilesets");
    println!("cargo::rerun-if-changed=assets/levels");
}
