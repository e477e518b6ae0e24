//! What each module of a crate names, found by parsing its source. Tests are left out.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, ExprMethodCall, Ident, ImplItem, Item, ItemMod, ItemUse, Macro, UseTree};

/// A path as its segments. One that has been resolved begins with `crate` or with another crate.
pub type Segments = Vec<String>;

/// How many re-exports are followed from one path.
const MAX_REEXPORTS: usize = 16;

/// The modules of a crate, by their paths.
#[derive(Default)]
pub struct Source(BTreeMap<Segments, Module>);

#[derive(Default)]
struct Module {
    /// Every path in its imports, its code and the arguments of its macros, as written.
    paths: Vec<Segments>,
    /// The path behind each name that it imports.
    imports: BTreeMap<String, Segments>,
    /// The paths that it imports everything from.
    globs: Vec<Segments>,
    /// The methods that it calls with no arguments.
    methods: Vec<String>,
}

/// Fills in a module from its items.
#[derive(Default)]
struct ModuleReader {
    module: Module,
    /// The modules that it declares.
    children: Vec<ItemMod>,
}

impl Source {
    /// Follows the `mod` items from `lib.rs`. `read` gives the text of a file under `src`.
    pub fn parse(read: &dyn Fn(&str) -> String) -> Self {
        let mut source = Self::default();
        source.add(vec!["crate".into()], &syn::parse_file(&read("lib.rs")).unwrap().items, read);
        source
    }

    fn add(&mut self, path: Segments, items: &[Item], read: &dyn Fn(&str) -> String) {
        let mut reader = ModuleReader::default();
        items.iter().for_each(|item| reader.visit_item(item));
        for child in reader.children {
            let path = [&path[..], &[child.ident.to_string()]].concat();
            let in_file = || syn::parse_file(&read(&(path[1..].join("/") + ".rs"))).unwrap().items;
            let items = child.content.map_or_else(in_file, |(_, items)| items);
            self.add(path, &items, read);
        }
        self.0.insert(path, reader.module);
    }

    pub fn modules(&self) -> impl Iterator<Item = &Segments> {
        self.0.keys()
    }

    /// The methods that a module calls with no arguments.
    pub fn methods(&self, module: &Segments) -> &[String] {
        &self.0[module].methods
    }

    /// Everything that a module names. A re-export is listed both where it is named and where it
    /// is defined.
    pub fn named_by(&self, module: &Segments) -> Vec<Segments> {
        let mut found = Vec::new();
        for written in &self.0[module].paths {
            let first = Some(self.absolute(module, written));
            let steps = std::iter::successors(first, |path| self.behind_import(path));
            found.extend(steps.take(MAX_REEXPORTS));
        }
        found
    }

    /// The innermost module that a resolved path is in. It is empty for another crate's.
    pub fn module_of<'a>(&self, path: &'a [String]) -> &'a [String] {
        let depth = (1..=path.len()).take_while(|&end| self.0.contains_key(&path[..end])).count();
        &path[..depth]
    }

    /// A path that is written in a module, from the root of its crate.
    fn absolute(&self, module: &[String], written: &[String]) -> Segments {
        let ups = written.iter().take_while(|segment| *segment == "super").count();
        let here = &self.0[module];
        let inside = [module, written].concat();
        match written[0].as_str() {
            "crate" => written.to_vec(),
            "self" => [module, &written[1..]].concat(),
            "super" => [&module[..module.len() - ups], &written[ups..]].concat(),
            _ if self.declares(module, &written[0]) => inside,
            name => {
                let globs = here.globs.iter().filter(|glob| glob[0] != name && *glob != written);
                let rooted = globs.filter(|it| ["crate", "self", "super"].contains(&&*it[0]));
                let mut sources = rooted.map(|glob| self.absolute(module, glob));
                let source = sources.find(|source| self.declares(source, name));
                [&source.unwrap_or_default(), written].concat()
            }
        }
    }

    /// Whether a name is a child or an import of a module.
    fn declares(&self, module: &[String], name: &str) -> bool {
        self.0.contains_key(&[module, &[name.to_owned()]].concat())
            || self.0.get(module).is_some_and(|it| it.imports.contains_key(name))
    }

    /// Where a path leads, if it goes through a name that its module imports.
    fn behind_import(&self, path: &[String]) -> Option<Segments> {
        let module = self.module_of(path);
        let (name, rest) = path[module.len()..].split_first()?;
        let target = self.0.get(module)?.imports.get(name)?;
        // `use name::..name` is of another crate, and not of itself.
        let target = if target[0] == *name { target } else { &self.absolute(module, target) };
        Some([target, rest].concat())
    }
}

impl Module {
    fn add_use(&mut self, mut path: Segments, tree: &UseTree) {
        let (ident, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(path.clone(), tree));
            }
            UseTree::Glob(_) => {
                self.globs.push(path.clone());
                return self.paths.push(path);
            }
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        path.extend((ident != "self").then(|| ident.to_string()));
        self.imports.insert(alias.unwrap_or_else(|| path.last().unwrap().clone()), path.clone());
        self.paths.push(path);
    }

    /// The arguments of a macro need not be Rust, so their paths and calls are found token by token.
    fn add_tokens(&mut self, stream: TokenStream) {
        let tokens: Vec<_> = stream.into_iter().collect();
        let is =
            |token: &TokenTree, mark| matches!(token, TokenTree::Punct(it) if it.as_char() == mark);
        let mut path = Segments::new();
        for (at, token) in tokens.iter().enumerate() {
            match (&tokens[..at], token) {
                ([.., TokenTree::Ident(_), a, b], TokenTree::Ident(next))
                    if is(a, ':') && is(b, ':') =>
                {
                    path.push(next.to_string());
                    self.paths.push(path.clone());
                }
                (_, TokenTree::Ident(first)) => path = vec![first.to_string()],
                ([.., dot, TokenTree::Ident(method)], TokenTree::Group(call))
                    if is(dot, '.')
                        && call.delimiter() == Delimiter::Parenthesis
                        && call.stream().is_empty() =>
                {
                    self.methods.push(method.to_string());
                }
                (_, TokenTree::Group(group)) => self.add_tokens(group.stream()),
                _ => {}
            }
        }
    }
}

impl Visit<'_> for ModuleReader {
    fn visit_item(&mut self, item: &Item) {
        let attributes: &[Attribute] = match item {
            Item::Const(it) => &it.attrs,
            Item::Fn(it) => &it.attrs,
            Item::Impl(it) => &it.attrs,
            Item::Mod(it) => &it.attrs,
            Item::Use(it) => &it.attrs,
            _ => &[],
        };
        if !is_only_for_tests(attributes) {
            visit::visit_item(self, item);
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !matches!(item, ImplItem::Fn(it) if is_only_for_tests(&it.attrs)) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, child: &ItemMod) {
        self.children.push(child.clone());
    }

    fn visit_item_use(&mut self, import: &ItemUse) {
        self.module.add_use(Segments::new(), &import.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A lone name is a local, or has been counted where it is imported.
        if path.segments.len() > 1 {
            self.module
                .paths
                .push(path.segments.iter().map(|it| Ident::to_string(&it.ident)).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_expr_method_call(&mut self, call: &ExprMethodCall) {
        self.module.methods.extend(call.args.is_empty().then(|| call.method.to_string()));
        visit::visit_expr_method_call(self, call);
    }

    fn visit_macro(&mut self, call: &Macro) {
        self.visit_path(&call.path);
        self.module.add_tokens(call.tokens.clone());
    }
}

fn is_only_for_tests(attributes: &[Attribute]) -> bool {
    let conditions = attributes.iter().filter(|it| it.path().is_ident("cfg"));
    let mut texts =
        conditions.filter_map(|it| Some(it.meta.require_list().ok()?.tokens.to_string()));
    texts.any(|text| text == "test" || text.replace(' ', "").starts_with("all(test,"))
}
