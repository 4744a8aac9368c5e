//! The command line's commands and flags. Their names are a promise: add, but never rename.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use imp_core::Notation;

/// Runs, derives, steps and compiles programs in Imp, the language of Software Foundations.
#[derive(Parser)]
#[command(name = "imp", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub action: Action,
}

const EXIT_STATUS: &str = "Exit status: 0 done; 1 bad input; 2 bad usage; \
    3 a run that did not terminate, a false claim, or programs that differ; \
    4 a claim that is neither proved nor refuted.";

#[derive(Subcommand)]
pub enum Action {
    /// Print the outcome and final state, or an expression's value
    Run {
        #[command(flatten)]
        source: Source,
        /// Use ceval_fun_no_while, which treats every loop as skip
        #[arg(long)]
        no_while: bool,
    },
    /// Print the syntax tree
    Ast {
        #[command(flatten)]
        source: Source,
        /// Draw it as a picture
        #[arg(long, value_parser = format(&["svg"]))]
        format: Option<Format>,
    },
    /// Print the program laid out, with its comments
    Fmt(Source),
    /// Print the derivation
    Derive {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        window: Window,
        /// Open the aeval and beval premises into derivations
        #[arg(long)]
        expressions: bool,
        #[arg(long, value_enum, default_value = "text")]
        format: Format,
        /// Write a whole file that compiles alone
        #[arg(long)]
        standalone: bool,
        /// Make a Coq proof import the book's second volume, PLF, instead of LF
        #[arg(long, conflicts_with = "standalone")]
        plf: bool,
        /// Print only the derivation of this node, counted from 0
        #[arg(long, value_name = "K", conflicts_with_all = ["from", "count"])]
        subtree: Option<u64>,
        /// Print only the first and last iteration of each loop
        #[arg(long, conflicts_with_all = ["from", "count", "subtree"])]
        folded: bool,
        /// Lay the derivation out for this many columns [default: 100, or 80 for a fragment]
        #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u32).range(40..=400))]
        width: Option<u32>,
    },
    /// Print the small-step trace
    Step {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        window: Window,
        #[command(flatten)]
        table: Table,
    },
    /// Print the stack code and its trace
    Stack {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        window: Window,
        #[command(flatten)]
        table: Table,
    },
    /// Print the rewritten program
    Optimize {
        #[command(flatten)]
        source: Source,
        #[arg(long, value_enum, default_value = "simplify")]
        pass: Pass,
    },
    /// Give a verdict on two programs
    Equiv {
        #[command(flatten)]
        source: Source,
        /// The second program
        other: PathBuf,
    },
    /// Give a verdict on every claim in the text
    Check {
        #[command(flatten)]
        source: Source,
        /// Print a proved triple's derivation in the Hoare rules instead
        #[arg(long, value_enum)]
        format: Option<Format>,
        /// Write a whole file that compiles alone
        #[arg(long, requires = "format")]
        standalone: bool,
    },
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Print a link that opens the program in the playground
    Link {
        /// The program, or - for standard input
        #[arg(required_unless_present = "open", conflicts_with = "open")]
        file: Option<PathBuf>,
        #[command(flatten)]
        options: Options,
        /// The address of the playground
        #[arg(long, value_name = "URL", default_value = "")]
        base: String,
        /// Print this link's source instead
        #[arg(long, value_name = "LINK")]
        open: Option<String>,
    },
}

#[derive(Args)]
pub struct Source {
    /// The program, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct Options {
    /// Read this notation instead of detecting it
    #[arg(long, value_parser = notation())]
    pub notation: Option<Notation>,
    /// Print in this notation
    #[arg(long, value_name = "NOTATION", value_parser = notation())]
    pub to: Option<Notation>,
    /// The start state, such as 'X !-> 5' or 'X = 5, Y = 4'
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub state: Option<String>,
    /// The stack machine's start stack, top first, such as '[3;4]'
    #[arg(long, value_name = "LIST")]
    pub stack: Option<String>,
    /// The entry of a Coq file to run, with its arguments
    #[arg(long, value_name = "NAME ARGS")]
    pub entry: Option<String>,
    /// Allow this many rule applications, steps or instructions [default: 100000000]
    #[arg(long, value_name = "N")]
    pub fuel: Option<u64>,
    /// The numbers that ANY and havoc take, or the threads that move, such as 3,7
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub choose: Option<String>,
    /// Let a false left side decide &&
    #[arg(long)]
    pub short_circuit: bool,
    /// Print one JSON object, errors included
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Default)]
pub struct Window {
    /// Start at this node, step or instruction, counted from 0
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub from: u64,
    /// Print this many [default: 1000]
    #[arg(long, value_name = "N")]
    pub count: Option<u64>,
}

#[derive(Args, Default)]
pub struct Table {
    /// Write the trace as a table for a document
    #[arg(long, value_parser = format(&["latex", "typst", "svg"]))]
    pub format: Option<Format>,
    /// Write a whole file that compiles alone
    #[arg(long, requires = "format")]
    pub standalone: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Latex,
    Typst,
    Svg,
    Coq,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Pass {
    #[value(name = "0plus")]
    ZeroPlus,
    #[value(alias = "fold", alias = "fold-constants", name = "fold_constants")]
    FoldConstants,
    Simplify,
}

fn format(names: &'static [&'static str]) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(names).try_map(|name| Format::from_str(&name, false))
}

fn notation() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::ALL.iter().map(|notation| notation.name()))
        .map(|name| Notation::from_name(&name).unwrap_or_default())
}
