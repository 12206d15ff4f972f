#pragma once

namespace dhom {

const char* version();

}  // namespace dhom
