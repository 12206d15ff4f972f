#pragma once

// With no macros such as min and max. Its other macros, such as near and small, are why this folder is a unit alone.
#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
// These need windows.h first.
#include <psapi.h>
