//! Runs the `console` examples of the README and the manual, and compares what they print.

mod support;

use std::path::Path;
use std::process::Command;

#[test]
fn every_example_prints_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let path = format!("{}:{}", Path::new(support::BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let pages =
        root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let mut examples = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            // One thread makes the output repeatable.
            let command = &format!("cadsolve() {{ command cadsolve \"$@\" --threads 1; }}; {command}");
            let output =
                Command::new("sh").args(["-c", command]).env("PATH", &path).current_dir(&folder).output().unwrap();
            assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), shown.trim(), "{}: {command}", page.display());
            examples += 1;
        }
    }
    assert!(examples >= 8);
}
