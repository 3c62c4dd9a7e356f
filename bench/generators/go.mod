module rouse.dev/bench

go 1.24
