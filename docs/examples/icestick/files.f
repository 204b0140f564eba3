// The top, and the folder in which to find the modules that it uses.
icestick_top.v
-y ..
