cpdef void fired(str rule) noexcept
