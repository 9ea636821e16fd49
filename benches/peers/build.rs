//! Generates the lelwel parser, and each LALRPOP grammar in both of that tool's styles.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    lelwel::build("src/json/lelwel_tree/json.llw");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let grammars = out.join("grammars");
    fs::create_dir_all(&grammars).unwrap();
    for path in ["src/json/json.lalrpop", "src/pl0.lalrpop"] {
        println!("cargo:rerun-if-changed={path}");
        let text = fs::read_to_string(path).unwrap();
        let name = Path::new(path).file_stem().unwrap().display();
        for style in ["table_driven", "recursive_ascent"] {
            let styled = text.replace("\ngrammar<", &format!("\n#[{style}]\ngrammar<"));
            fs::write(grammars.join(format!("{name}_{style}.lalrpop")), styled).unwrap();
        }
    }
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop
        .set_in_dir(grammars)
        .set_out_dir(out)
        .process()
        .unwrap();
}
