//! Sorts names that share long prefixes, as IRIs do.

/// Sorts `items` by the bytes of `<name>`, which is how the lines that hold them sort.
///
/// Each round skips what a run of names has in common, and sorts it by the next eight bytes, held in an integer.
pub fn sort_by_name<'a, T: Copy>(items: &mut [T], name: impl Fn(T) -> &'a str) {
    let mut keyed: Vec<(u64, T)> = items.iter().map(|&item| (0, item)).collect();
    let mut runs = vec![(0..keyed.len(), 0)];
    while let Some((range, known)) = runs.pop() {
        let mut start = range.start;
        let run = &mut keyed[range];
        let tail = |item: T| name(item).as_bytes().get(known..).unwrap_or_default();
        let Some(mut common) = run.first().map(|&(_, item)| tail(item)) else { continue };
        for &(_, item) in &*run {
            if !tail(item).starts_with(common) {
                common = &common[..common.iter().zip(tail(item)).take_while(|(a, b)| a == b).count()];
            }
        }
        let known = known + common.len();
        run.iter_mut().for_each(|(slot, item)| *slot = key(name(*item).as_bytes(), known));
        run.sort_unstable_by_key(|&(key, _)| key);
        for ties in run.chunk_by(|a, b| a.0 == b.0) {
            if ties.len() > 1 && ties.iter().any(|&(_, item)| name(item).len() >= known + 8) {
                runs.push((start..start + ties.len(), known + 8));
            }
            start += ties.len();
        }
    }
    items.iter_mut().zip(keyed).for_each(|(slot, (_, item))| *slot = item);
}

/// Eight bytes of `name>`, from `start` on.
fn key(name: &[u8], start: usize) -> u64 {
    let Some(tail) = name.get(start..) else { return 0 };
    u64::from_be_bytes(tail.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 8];
        padded[..tail.len()].copy_from_slice(tail);
        padded[tail.len()] = b'>';
        padded
    }))
}

#[cfg(test)]
mod tests {
    use super::sort_by_name;

    #[test]
    fn sorts_as_the_bracketed_names_do() {
        let stems = ["", "http://e.org/a", "http://e.org/a/long/path#", "http://e.org/b_", "urn:é", "urn:"];
        let ends = (0..300).map(|n| (n * 7919 % 1_000).to_string().repeat(n % 7));
        let names: Vec<String> = ends.flat_map(|end| stems.map(|stem| format!("{stem}{end}"))).collect();
        let mut sorted: Vec<&str> = names.iter().map(String::as_str).collect();
        let mut expected = sorted.clone();
        sort_by_name(&mut sorted, |name| name);
        expected.sort_by_key(|name| format!("{name}>"));
        assert_eq!(sorted, expected);
    }
}
