use super::*;

#[test]
fn a_refusal_gives_the_size() {
    let message = check_memory("this", 2f64.powi(59)).unwrap_err().to_string();
    assert!(message.starts_with("this would take 512.0 PiB of memory, but "), "{message}");
}
