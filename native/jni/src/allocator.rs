//! mimalloc, with a count of the bytes in use.
//!
//! The size of the process would count the JVM's heap, and mimalloc's own figure does not fall when memory is freed.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crossbeam::utils::CachePadded;
use mimalloc::MiMalloc;

const COUNTER_BITS: u32 = 6;

/// A block may be freed on another counter than it was allocated on, so only the wrapping sum has a meaning.
static COUNTERS: [CachePadded<AtomicUsize>; 1 << COUNTER_BITS] =
    [const { CachePadded::new(AtomicUsize::new(0)) }; 1 << COUNTER_BITS];

/// The bytes that all reasoners of the process hold.
pub(crate) fn bytes_in_use() -> usize {
    let sum = COUNTERS.iter().fold(0_usize, |sum, counter| sum.wrapping_add(counter.load(Relaxed)));
    // The counters are not read at one instant, so the sum can dip below zero.
    sum.cast_signed().max(0).cast_unsigned()
}

/// Runs `work`, and hands the memory that it freed back to the system if that is much. mimalloc would wait for the
/// next allocations, which never come in an editor whose reasoner has been stopped.
pub(crate) fn releasing(work: impl FnOnce()) {
    const WORTH_RELEASING: usize = 8 << 20;
    let before = bytes_in_use();
    work();
    if before.saturating_sub(bytes_in_use()) > WORTH_RELEASING {
        // SAFETY: it has no precondition, and touches only free memory.
        unsafe { libmimalloc_sys::mi_collect(true) }
    }
}

/// The address of the stack tells threads apart, and is cheaper than thread-local storage in a loaded library.
#[inline]
fn count(bytes: usize) {
    let marker = 0_u8;
    let stack = ((&raw const marker).addr() >> 20) as u64;
    COUNTERS[(stack.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - COUNTER_BITS)) as usize].fetch_add(bytes, Relaxed);
}

#[inline]
fn counted(block: *mut u8, bytes: usize) -> *mut u8 {
    if !block.is_null() {
        count(bytes);
    }
    block
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every method hands its arguments to `MiMalloc` unchanged, and returns what that returns.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is that of `MiMalloc`.
        counted(unsafe { MiMalloc.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        counted(unsafe { MiMalloc.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`.
        counted(unsafe { MiMalloc.realloc(block, layout, size) }, size.wrapping_sub(layout.size()))
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size().wrapping_neg());
        // SAFETY: as in `alloc`.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
