//! Whether a plain `--cc` may start the compiler that an entry names. It must be one that the user
//! installed, and not a program that came with the database.

use std::path::{Path, PathBuf};

use super::entry::{Command, driver_of};
use super::list::{Database, Listed, resolve};

pub fn trusted(command: &Command, listed: &Listed, database: &Database) -> Result<PathBuf, String> {
    let (program, shown) = (&command.compiler, command.compiler.display());
    if command.is_msvc() {
        return Err(format!(
            "`{shown}` does not answer as gcc and clang do; leave out --cc, or give --cc=clang with a Windows --target"
        ));
    }
    if program.is_absolute() && !program.exists() {
        return Err(format!("its compiler `{shown}` does not exist; name one with --cc=COMPILER"));
    }
    let is_bare = program.components().count() == 1;
    let installed = match program.parent().filter(|_| program.is_absolute()) {
        Some(folder) => Some(program.clone()).filter(|_| {
            search_path().any(|known| known == folder)
                || project_folders(listed, database).all(|own| !resolve(program).starts_with(own))
                    && !program.starts_with("/proc")
        }),
        None if is_bare => Some(on_path(program).ok_or_else(|| {
            format!("its compiler `{shown}` is not on the PATH; name one with --cc=COMPILER")
        })?),
        None => None,
    };
    installed.filter(|_| driver_of(program.as_os_str()).is_some()).ok_or_else(|| {
        let whole = resolve(&command.folder).join(program);
        let named = if is_bare { program } else { &whole };
        format!(
            "its program `{shown}` is not an installed compiler, so it was not run; if you trust it, give --cc={}",
            named.display()
        )
    })
}

/// Replaces a bare program name with its full path if `PATH` has relative folders, so that it names
/// the same program after the working folder changes.
pub fn pin(program: &mut PathBuf) {
    let path = std::env::var_os("PATH").unwrap_or_default();
    if std::env::split_paths(&path).any(|folder| folder.is_relative()) {
        let here = std::env::current_dir().unwrap_or_default();
        let mut found = std::env::split_paths(&path).map(|folder| here.join(folder).join(&program));
        *program = found.find(|path| path.is_file()).unwrap_or_else(|| here.join(&program));
    }
}

fn search_path() -> impl Iterator<Item = PathBuf> {
    let folders: Vec<_> = std::env::var_os("PATH").iter().flat_map(std::env::split_paths).collect();
    folders.into_iter().filter(|folder| folder.is_absolute())
}

fn on_path(name: &Path) -> Option<PathBuf> {
    let with_ending = |path: PathBuf| [path.with_extension(std::env::consts::EXE_EXTENSION), path];
    let mut paths = search_path().flat_map(|folder| with_ending(folder.join(name)));
    paths.find(|path| path.is_file() && (cfg!(windows) || path.file_name() == name.file_name()))
}

/// The folders that count as the project's: the database's, the input's, and the nearest that holds
/// both, unless that one is the root, the user's home or a folder above the home.
fn project_folders(listed: &Listed, database: &Database) -> impl Iterator<Item = PathBuf> {
    let own = resolve(&database.folder());
    let home = std::env::home_dir().unwrap_or_default();
    let common = own.ancestors().find(|folder| listed.input.starts_with(folder));
    let common = common.filter(|folder| folder.parent().is_some() && !home.starts_with(folder));
    let beside_input = listed.input.parent();
    let others: Vec<_> = common.into_iter().chain(beside_input).map(Path::to_owned).collect();
    others.into_iter().chain([own])
}
