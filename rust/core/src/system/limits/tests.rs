use super::*;

const GIB: f64 = 1024.0 * 1024.0 * 1024.0;

fn available_with(name: &str, files: &[(&str, &str)]) -> Option<f64> {
    let root = std::env::temp_dir().join(format!("exactgraph-{}-{name}", std::process::id()));
    let system =
        ("proc/meminfo", "MemTotal: 1 kB\nMemAvailable: 7340032 kB\nSwapFree: 1048576 kB\n");
    for (path, text) in files.iter().chain([&system]) {
        fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        fs::write(root.join(path), text).unwrap();
    }
    let bytes = available(&root);
    fs::remove_dir_all(root).unwrap();
    bytes
}

#[test]
fn without_limits_memory_and_swap_are_available() {
    let unlimited = [("proc/self/cgroup", "0::/\n"), ("sys/fs/cgroup/memory.max", "max\n")];
    assert_eq!(available_with("plain", &unlimited), Some(8.0 * GIB));
}

#[test]
fn a_version_2_ancestor_limits_and_its_cache_is_not_counted() {
    let files = [
        ("proc/self/cgroup", "0::/pod/app\n"),
        ("sys/fs/cgroup/pod/app/memory.max", "max\n"),
        ("sys/fs/cgroup/pod/memory.max", "4294967296\n"),
        ("sys/fs/cgroup/pod/memory.current", "3221225472\n"),
        ("sys/fs/cgroup/pod/memory.stat", "inactive_file 536870912\nactive_file 536870912\n"),
    ];
    assert_eq!(available_with("v2", &files), Some(2.0 * GIB));
}

#[test]
fn a_version_1_container_sees_its_limit_at_the_mount() {
    let files = [
        ("proc/self/cgroup", "5:cpu:/x\n4:memory:/docker/abc\n"),
        ("sys/fs/cgroup/memory/memory.limit_in_bytes", "2147483648\n"),
        ("sys/fs/cgroup/memory/memory.usage_in_bytes", "1073741824\n"),
    ];
    assert_eq!(available_with("v1", &files), Some(GIB));
}

#[test]
fn a_limit_on_address_space_counts_what_is_mapped() {
    let files = [
        (
            "proc/self/limits",
            "Max data size unlimited unlimited bytes\n\
             Max address space 4294967296 unlimited bytes\n",
        ),
        ("proc/self/status", "VmSize: 1048576 kB\nVmData: 4 kB\n"),
    ];
    assert_eq!(available_with("ulimit", &files), Some(3.0 * GIB));
}
