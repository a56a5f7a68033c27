use crate::law;
use dist_rejection::Ziggurat;

#[test]
fn ziggurat() {
    law("ziggurat", &Ziggurat::new(), 200_000);
}
