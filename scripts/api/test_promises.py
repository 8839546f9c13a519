"""Each kind of change to a small workspace, through the real rustdoc, breaks a promise or breaks none."""

from pathlib import Path

import pytest

from promises import broken, promises
from rustdoc import Workspace, document

FRONT = """
mod private {
    pub struct Open { pub width: u32 }
    pub struct Opaque(u32);
    pub struct Nameless { pub depth: u8 }
    #[derive(Clone)]
    pub enum Closed { First, Second }
    #[non_exhaustive]
    pub enum Growing { Old(u8) }
    pub trait Step { fn step(&mut self) -> u64; fn skip(&mut self) {} }
    pub type Outcome<T> = Result<T, std::fmt::Error>;
    impl Open { pub const fn new(width: u32) -> Self { Self { width } } }
    pub fn read<T: Copy>(_text: &str, _: T) -> Outcome<Nameless> { loop {} }
    #[cfg(feature = "extra")]
    pub fn optional(_: back::Shared) {}
}
pub use private::{Closed, Growing, Opaque, Open, Outcome, Step, read};
#[cfg(feature = "extra")]
pub use private::optional;
pub use back::Shared;
"""
BACK = "mod inner { pub struct Shared; } pub use inner::Shared;"
MOVED = "pub struct Open { pub width: u32 }"
MOVED_METHODS = "impl Open { pub const fn new(width: u32) -> Self { Self { width } } }"


def workspace(folder: Path, front: str, back: str, *, with_hidden_items: bool) -> Workspace:
    files = {
        "Cargo.toml": '[workspace]\nresolver = "3"\nmembers = ["front", "back"]',
        "back/Cargo.toml": '[package]\nname = "back"\nversion = "0.1.0"\nedition = "2024"',
        "back/src/lib.rs": back,
        "front/Cargo.toml": '[package]\nname = "front"\nversion = "0.1.0"\nedition = "2024"\n'
        '[features]\nextra = []\n[dependencies]\nback.path = "../back"',
        "front/src/lib.rs": front,
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("CARGO_TARGET_DIR", raising=False)
        return document(folder, with_hidden_items=with_hidden_items)


@pytest.fixture(scope="module")
def released(tmp_path_factory: pytest.TempPathFactory) -> frozenset[str]:
    return frozenset(promises(workspace(tmp_path_factory.mktemp("release"), FRONT, BACK, with_hidden_items=False)))


def edited(text: str, edits: list[tuple[str, str]]) -> str:
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return text


def test_each_break_is_named(released: frozenset[str], tmp_path: Path) -> None:
    breaks = {
        "front::Shared is back::Shared": ("pub use back::Shared;", ""),
        "front::optional is fn(back::Shared)": ("_: back::Shared", "_: &back::Shared"),
        "front::read is fn<T>(&str, T) -> result::Result<_::Nameless, fmt::Error> where T: marker::Copy": (
            "T: Copy",
            "T: Copy + Send",
        ),
        "front::Open is exactly {width}": ("pub width: u32 }", "pub width: u32, #[doc(hidden)] pub height: u32 }"),
        "front::Open::new is const": (
            "const fn new(width: u32) -> Self { Self { width } }",
            "fn new(_: u32) -> Self { loop {} }",
        ),
        "front::Opaque implements marker::Sync": (
            "Opaque(u32)",
            "Opaque(std::panic::AssertUnwindSafe<std::cell::Cell<u32>>)",
        ),
        "_::Nameless.depth is u8": ("depth: u8", "depth: u16"),
        "front::Closed is exactly First | Second": ("First, Second", "First, Second, Third"),
        "front::Closed implements clone::Clone": ("#[derive(Clone)]", ""),
        "front::Growing::Old is exactly (_)": ("Old(u8)", "Old(u8, u8)"),
        "front::Step requires only { step }": ("fn skip(&mut self) {}", "fn skip(&mut self) {} fn back(&mut self);"),
    }
    changed = workspace(tmp_path, edited(FRONT, list(breaks.values())), BACK, with_hidden_items=True)
    assert broken(released, changed) == sorted(breaks)


def test_moves_and_additions_break_nothing(released: frozenset[str], tmp_path: Path) -> None:
    edits = [
        (MOVED, "pub use back::hidden::Open;"),
        (MOVED_METHODS, ""),
        ("private", "renamed"),
        (
            "<T: Copy>(_text: &str, _: T) -> Outcome<Nameless>",
            "<T>(_: &str, _x: T) -> Result<Nameless, std::fmt::Error> where T: Copy",
        ),
        ("Opaque(u32)", "Opaque(u64, String)"),
        ("Old(u8)", "Old(u8), New"),
        ("fn step(&mut self) -> u64;", "fn step(&mut self) -> u64 { 0 } fn back(&mut self) {}"),
        ("pub use back::Shared;", "pub use back::*; pub use renamed::{Nameless, Open as O};"),
    ]
    back = BACK + f"#[doc(hidden)] pub mod hidden {{ {MOVED} {MOVED_METHODS.replace('Self', 'Open')} }}"
    assert broken(released, workspace(tmp_path, edited(FRONT, edits), back, with_hidden_items=True)) == []
