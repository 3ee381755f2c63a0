//! `pincer-api-check RELEASED CURRENT TARGET` fails if code that builds with one source tree may not with the other.
//!
//! Hidden items count, which is why this is not cargo-semver-checks. `TARGET` is a folder for cargo.

use std::collections::{BTreeSet, HashMap};
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};

use public_api::PublicItem;

const CRATES: [&str; 5] = ["pincer-owl", "pincer-io", "pincer-reasoner", "pincer-query", "pincer-horned"];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each item as a line of text, with the line of the item that it is a member of.
type Api = BTreeSet<(String, Option<String>)>;

fn cargo(tree: &Path, target: &Path, command: &str) -> Result<()> {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(tree).args([command, "--quiet", "--locked", "--target-dir"]).arg(target);
    cargo.args(CRATES.iter().flat_map(|name| ["--package", name])).args((command == "doc").then_some("--no-deps"));
    // JSON is an unstable output, which this variable lets a stable rustdoc write.
    cargo.env("RUSTC_BOOTSTRAP", "1");
    cargo.env("RUSTDOCFLAGS", "-Zunstable-options --output-format=json --document-hidden-items --cap-lints=allow");
    if cargo.status()?.success() { Ok(()) } else { Err(format!("cargo {command} failed in {}", tree.display()).into()) }
}

fn read(tree: &Path, target: &Path) -> Result<Api> {
    // The trees share their dependencies, but cargo would also take one's crates for the other's.
    cargo(tree, target, "clean")?;
    cargo(tree, target, "doc")?;
    let mut api = Api::new();
    for name in CRATES.map(|name| name.replace('-', "_")) {
        let json = target.join(format!("doc/{name}.json"));
        let items = public_api::Builder::from_rustdoc_json(&json).omit_blanket_impls(true).build()?;
        std::fs::remove_file(json)?;
        let lines: HashMap<_, _> = items.items().map(|item| (item.id(), line(item, &name))).collect();
        let parent = |item: &PublicItem| lines.get(&item.parent_id()?).filter(|parent| is_closed(parent)).cloned();
        api.extend(items.items().map(|item| (line(item, &name), parent(item))));
    }
    Ok(api)
}

/// Without the private modules by which rustdoc names the types of other crates, since those may move.
fn line(item: &PublicItem, own_crate: &str) -> String {
    let text = item.to_string();
    let shorten = |piece: &str| match (piece.split_once("::"), piece.rsplit_once("::")) {
        (Some((first, _)), Some((_, last))) if first != own_crate => format!("{first}::{last}"),
        _ => piece.to_owned(),
    };
    text.split_inclusive(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)).map(shorten).collect()
}

/// Whether users may name all members of the item, so that one more breaks their code.
fn is_closed(line: &str) -> bool {
    !line.contains("#[non_exhaustive]")
        && ["pub enum ", "pub struct ", "pub trait "].iter().any(|kind| line.contains(kind))
}

/// No code can rely on a trait that is absent, or on one that only the compiler can name.
fn is_promise(line: &str) -> bool {
    !line.starts_with("impl") || ![" !", "core::Freeze ", "core::UnsafeUnpin "].iter().any(|mark| line.contains(mark))
}

fn breaks(released: &Api, current: &Api) -> Vec<String> {
    // To make a function constant breaks nothing.
    let kept: BTreeSet<String> =
        current.iter().flat_map(|(line, _)| [line.clone(), line.replace("pub const fn ", "pub fn ")]).collect();
    let known: BTreeSet<&String> = released.iter().map(|(line, _)| line).collect();
    let gone = known.iter().filter(|line| is_promise(line) && !kept.contains(**line));
    let added = current.iter().filter(|(line, parent)| {
        !known.contains(line) && !line.starts_with("impl") && parent.as_ref().is_some_and(|it| known.contains(it))
    });
    let gone = gone.map(|line| format!("removed or changed: {line}"));
    gone.chain(added.map(|(line, _)| format!("added to an exhaustive type: {line}"))).collect()
}

fn main() -> Result<ExitCode> {
    let paths = std::env::args_os().skip(1).map(std::path::absolute).collect::<std::io::Result<Vec<_>>>()?;
    let [released, current, target] = &paths[..] else { return Err("expected RELEASED CURRENT TARGET".into()) };
    let (released, current) = (read(released, target)?, read(current, target)?);
    let breaks = breaks(&released, &current);
    breaks.iter().for_each(|text| println!("{text}"));
    println!("Rust API: {} released items, {} breaks", released.len(), breaks.len());
    Ok(if breaks.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
