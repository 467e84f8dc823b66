let show = Int32.to_string
