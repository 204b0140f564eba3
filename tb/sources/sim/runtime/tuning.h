// How to compile a Verilated model for speed. It comes before the model's files.

#ifndef __clang__
// These keep values from one branch for the next, which in a clocked block only spills registers.
#pragma GCC optimize("no-tree-pre", "no-code-hoisting")
#endif

#if !VM_TRACE && !BCSIM_TIMING
// The design's logic is compiled once, and the scheduler around it as one piece: see peel.h.
class Vbcsim___024root;
__attribute__((noinline, flatten)) void Vbcsim___024root___eval_act(Vbcsim___024root *root);
__attribute__((noinline, flatten)) void Vbcsim___024root___eval_nba(Vbcsim___024root *root);
__attribute__((flatten)) void Vbcsim___024root___eval(Vbcsim___024root *root);
#endif
