//! PDF objects, as far as pgf needs them in order to load: it reserves three numbers, and fills
//! them at `\bye`.

use crate::dialects::tex::expander::Expander;
use crate::dialects::tex::waits::{Scan, once};

const FORMS: [&str; 2] = ["reserveobjnum", "useobjnum"];

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    pub fn pdf_object(&mut self) -> Scan {
        self.resumable(|this, (form, number): &mut (Option<Option<usize>>, Option<i32>)| {
            let last = match once!(*form, this.any_keyword(&FORMS)?) {
                // Pages and fonts take numbers too, so they are known only before any text.
                Some(0) if this.state.writer.is_empty() => {
                    this.optional_space()?;
                    this.state.last_object.saturating_add(1)
                }
                Some(1) => {
                    let used = once!(*number, this.integer()?);
                    this.text_as_bytes(true)?;
                    used
                }
                _ => {
                    return Err(this.error_here(
                        "only typesetting could give the number of this `\\pdfobj`".into(),
                        "load the library that asks for it before any text",
                    ));
                }
            };
            this.state.last_object = last;
            Ok(())
        })?;
        self.note(|_| "No PDF is made, so only the object's number is noted.".into())
    }
}
