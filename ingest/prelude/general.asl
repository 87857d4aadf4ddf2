// Register 31 reads as zero and ignores writes.
accessor X{N}(n : integer) <=> value : bits(N)
begin
    getter return if n == 31 then Zeros{N} else _R[[n]][N-1:0]; end;
    setter if n < 31 then _R[[n]] = ZeroExtend{64}(value); end; end;
end;

type DecodeType of enumeration {Decode_UNDEF, Decode_NOP, Decode_OK};

func EndOfDecode(reason : DecodeType)
begin
    if reason == Decode_UNDEF then Undefined(); elsif reason == Decode_NOP then EndOfInstruction(); end;
end;
