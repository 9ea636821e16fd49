//! The answers that the workbench's page draws. `workbench/page/script/types.d.ts` states the JSON.

pub mod answer;
pub mod classics;
pub mod limits;
pub mod offsets;
pub mod opened;
pub mod settings;
