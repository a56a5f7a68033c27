use crate::law;
use gauss::Normal;

#[test]
fn normal() {
    law("normal", &Normal::new(1.0, 2.5).unwrap(), 200_000);
}
