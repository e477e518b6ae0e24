//! A Godot project: its settings, and finding the files that its scenes name.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use tscn::SectionKind;

use super::file::{self, FileSection, GodotFile};
use crate::formats::codecs::common::limits::SCENE_PARTS;
use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::png;
use crate::formats::{Error, Fault, paths};
use crate::game::Game;
use crate::level::Size;

pub(super) const PROJECT_FILE: &str = "project.godot";
pub(super) const SCHEME: &str = "res://";

/// Reads each file of a project once.
pub(super) struct GodotProject<'a> {
    pub files: &'a dyn FileReader,
    /// The folder of its settings, if there are any.
    pub root: Option<PathBuf>,
    /// How many sections and properties have been gone through for the scene that is being read.
    spent: Cell<usize>,
    opened: RefCell<BTreeMap<PathBuf, Result<Rc<GodotFile>, Error>>>,
    /// Where the file is that has been named by each path.
    found: RefCell<BTreeMap<PathBuf, PathBuf>>,
    image_sizes: RefCell<BTreeMap<PathBuf, Option<Size>>>,
    settings: OnceCell<BTreeMap<String, String>>,
    by_uid: OnceCell<BTreeMap<String, PathBuf>>,
}

/// The settings file of the project that a file is in.
pub(crate) fn project_file_of(file: &Path, files: &dyn FileReader) -> Option<PathBuf> {
    let folder = paths::folder_of(file);
    folder.ancestors().map(|it| it.join(PROJECT_FILE)).find(|it| files.is_file(it))
}

/// The name of the project that a file is in, if that is a scene.
pub(crate) fn title_of(file: &Path, files: &dyn FileReader) -> Option<String> {
    let project =
        paths::has_extension(file, "tscn").then(|| GodotProject::around(file, None, files))?;
    project.setting("application/config/name").filter(|it| !it.is_empty()).map(str::to_owned)
}

impl<'a> GodotProject<'a> {
    /// The project that a scene is in or, if it is in none, that of its game's examples.
    pub fn around(scene: &Path, game: Option<&Game>, files: &'a dyn FileReader) -> Self {
        let of_game = || project_file_of(&game?.maps().first()?.file, files);
        Self {
            files,
            root: project_file_of(scene, files).or_else(of_game).map(|it| paths::folder_of(&it)),
            spent: Cell::default(),
            opened: RefCell::default(),
            found: RefCell::default(),
            image_sizes: RefCell::default(),
            settings: OnceCell::new(),
            by_uid: OnceCell::new(),
        }
    }

    /// Begins the count of [`Self::spend`] again, for another scene.
    pub fn begin_scene(&self) {
        self.spent.set(0);
    }

    /// Counts sections or properties. A few small files can instance each other into billions.
    pub fn spend(&self, count: usize) -> Result<(), Fault> {
        self.spent.update(|spent| spent + count);
        SCENE_PARTS.allow(self.spent.get())
    }

    pub fn open(&self, path: &Path) -> Result<Rc<GodotFile>, Error> {
        let parse = |path: &PathBuf| GodotFile::parse(path, &self.files.read_text(path)?);
        self.opened.borrow_mut().entry(paths::absolute(path)).or_insert_with_key(parse).clone()
    }

    /// The file that an `ext_resource` names. One that has moved is found by its uid.
    pub fn path_of(&self, declaration: &FileSection) -> Result<PathBuf, Error> {
        let written = declaration.field("path").unwrap_or("");
        let named = self.resolve(&declaration.file.path, written).ok_or_else(|| {
            let cause = format!("it needs {written}, but no folder above it has a {PROJECT_FILE}");
            declaration.error(cause)
        })?;
        let find = |named: &PathBuf| {
            let uid = declaration.field("uid").filter(|_| !self.files.is_file(named));
            uid.and_then(|it| self.file_with_uid(it)).unwrap_or(named).to_owned()
        };
        Ok(self.found.borrow_mut().entry(named).or_insert_with_key(find).clone())
    }

    /// Where a path that is written in a file leads.
    pub fn resolve(&self, file: &Path, written: &str) -> Option<PathBuf> {
        match written.strip_prefix(SCHEME) {
            Some(inside) => Some(paths::resolve(self.root.as_ref()?, inside)),
            None => Some(paths::resolve(&paths::folder_of(file), written)),
        }
    }

    /// A path as the project's files spell it.
    pub fn spell(&self, path: &Path) -> Option<String> {
        Some(format!("{SCHEME}{}", paths::relative(self.root.as_ref()?, path)))
    }

    /// The scene or resource file that an `ext_resource` names.
    pub fn file_of(&self, declaration: &FileSection) -> Result<Rc<GodotFile>, Error> {
        let path = self.path_of(declaration)?;
        let written = declaration.field("path").unwrap_or("");
        if !["tscn", "tres"].iter().any(|it| paths::has_extension(&path, it)) {
            let advice = "save that in Godot as .tscn or .tres";
            return Err(declaration.error(format!("it needs {written}, which is binary; {advice}")));
        }
        if !self.opened.borrow().contains_key(&path) && !self.files.is_file(&path) {
            return Err(declaration.error(format!("it needs {written}, which is missing")));
        }
        self.open(&path)
    }

    /// The section with the properties of a resource, which may be in a file of its own.
    pub fn resource(&self, declaration: &FileSection) -> Result<FileSection, Error> {
        if declaration.kind() != SectionKind::ExtResource {
            return Ok(declaration.clone());
        }
        let file = self.file_of(declaration)?;
        let last = FileSection { index: file.document.sections.len() - 1, file };
        match last.kind() {
            SectionKind::Resource => Ok(last),
            _ => Err(Error::new(&last.file.path, "it has no [resource]")),
        }
    }

    /// The same for a resource that a level can be read without, such as an animation.
    pub fn optional_resource(&self, declaration: &FileSection) -> Option<FileSection> {
        // Finding the line of an error takes as long as the file is, and this one would be dropped.
        if declaration.kind() == SectionKind::ExtResource {
            let path = self.optional_path(declaration)?;
            paths::has_extension(&path, "tres").then(|| self.open(&path).ok())??;
        }
        self.resource(declaration).ok()
    }

    /// The file of such a resource, if it has one.
    pub fn optional_path(&self, declaration: &FileSection) -> Option<PathBuf> {
        self.resolve(&declaration.file.path, declaration.field("path")?)?;
        self.path_of(declaration).ok()
    }

    pub fn image_size(&self, path: &Path) -> Option<Size> {
        let measure = |path: &PathBuf| {
            let (width, height) = png::dimensions(&self.files.read(path).ok()?)?;
            Some(Size::new(width.try_into().ok()?, height.try_into().ok()?))
        };
        *self.image_sizes.borrow_mut().entry(path.to_owned()).or_insert_with_key(measure)
    }

    /// A setting that fits on a line, without its quotes. Its name begins with that of its section.
    pub fn setting(&self, name: &str) -> Option<&str> {
        let read = || {
            let path = self.root.as_ref()?.join(PROJECT_FILE);
            let (text, mut section) = (self.files.read_text(&path).ok()?, "");
            let mut settings = BTreeMap::new();
            for line in text.lines().map(str::trim) {
                if let Some(name) = line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
                    section = name;
                } else if let Some((key, value)) = line.split_once('=') {
                    let value = value.trim().trim_matches('"').to_owned();
                    settings.insert(format!("{section}/{}", key.trim()), value);
                }
            }
            Some(settings)
        };
        self.settings.get_or_init(|| read().unwrap_or_default()).get(name).map(String::as_str)
    }

    /// Every file of the project.
    pub fn all_files(&self) -> Vec<PathBuf> {
        let (mut all, mut folders) = (Vec::new(), Vec::from_iter(self.root.clone()));
        while let Some(folder) = folders.pop() {
            all.extend(self.files.files_in(&folder));
            folders.extend(self.files.folders_in(&folder).into_iter().rev());
        }
        all
    }

    /// The uid in the header of a scene or a resource.
    pub fn uid_of(&self, path: &Path) -> Option<String> {
        let header = file::header(&self.files.read_text(path).ok()?)?;
        header.field_str("uid").map(str::to_owned)
    }

    pub fn file_with_uid(&self, uid: &str) -> Option<&Path> {
        // An image's uid and a script's are in a file beside it.
        let with_uid = |path: PathBuf| match path.extension()?.to_str()? {
            "tscn" | "tres" => Some((self.uid_of(&path)?, path)),
            "import" | "uid" => {
                let text = self.files.read_text(&path).ok()?;
                let uid = text[text.find("uid://")?..].split(['"', '\n']).next()?;
                Some((uid.to_owned(), path.with_extension("")))
            }
            _ => None,
        };
        let list = || self.all_files().into_iter().filter_map(with_uid).collect();
        self.by_uid.get_or_init(list).get(uid).map(PathBuf::as_path)
    }
}
