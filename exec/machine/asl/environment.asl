// What surrounds the processor. These replace Arm's functions of the same names.

// Memory is flat, Normal and cacheable. Two bits say whether the lower and the upper addresses ignore their top byte.
func Machine_IgnoredTopBytes() => bits(2)
begin
    let upper = if AddrTop(Ones{64}, FALSE, PSTATE.EL) == 55 then '1' else '0';
    return upper :: (if AddrTop(Zeros{64}, FALSE, PSTATE.EL) == 55 then '1' else '0');
end;

func Machine_CheckAccess(address : bits(64), bytes : integer, accdesc : AccessDescriptor)
begin
    let alignment = if accdesc.ispair && !accdesc.exclusive then bytes DIV 2 else bytes;
    if AArch64_UnalignedAccessFaults(accdesc, address, bytes) && !IsAlignedSize(address, alignment) then
        AArch64_Abort(AlignmentFault(accdesc, address));
    end;
    if accdesc.tagchecked && AArch64_AccessIsTagChecked(address, accdesc) then
        let fault = AArch64_CheckTag(AArch64_TranslateAddress(address, accdesc, TRUE, bytes), accdesc, bytes, AArch64_LogicalAddressTag(address));
        if fault.statuscode != Fault_None then AArch64_Abort(fault); end;
    end;
end;

accessor Mem{size}(address : bits(64), accdesc : AccessDescriptor) <=> value : bits(size)
begin
    getter
        Machine_CheckAccess(address, size DIV 8, accdesc);
        let data = Machine_Load{size}(address, Machine_IgnoredTopBytes());
        return if BigEndian(accdesc.acctype) then BigEndianReverse{size}(data) else data;
    end;
    setter
        Machine_CheckAccess(address, size DIV 8, accdesc);
        let data = if BigEndian(accdesc.acctype) then BigEndianReverse{size}(value) else value;
        Machine_Store(address, Machine_IgnoredTopBytes(), data);
    end;
end;

func AArch64_TranslateAddress(va : bits(64), accdesc : AccessDescriptor, aligned : boolean, size : integer) => AddressDescriptor
begin
    var flat : AddressDescriptor;
    flat.vaddress = va;
    flat.paddress.address = va[55:0];
    flat.fault = NoFault(accdesc, va);
    flat.memattrs.memtype = MemType_Normal;
    flat.memattrs.shareability = Shareability_ISH;
    flat.memattrs.inner.attrs = MemAttr_WB;
    flat.memattrs.outer.attrs = MemAttr_WB;
    flat.memattrs.tags = if FEAT_MTE2 && IsMTEEnabled(accdesc.el) then MemTag_AllocationTagged else MemTag_Untagged;
    // A load that must not fault has to know beforehand. Any other access faults when it is made.
    if (accdesc.nonfault || (accdesc.firstfault && !accdesc.first)) && !Machine_IsMapped(va, Machine_IgnoredTopBytes(), size) then
        flat.fault.statuscode = Fault_Translation;
    end;
    return flat;
end;

func PhysMemRead{size}(desc : AddressDescriptor, accdesc : AccessDescriptor) => (PhysMemRetStatus, bits(size))
begin
    return (Machine_Succeeded(), Machine_Load{size}(desc.vaddress[63:56] :: desc.paddress.address, Machine_IgnoredTopBytes()));
end;

func PhysMemWrite{size}(desc : AddressDescriptor, accdesc : AccessDescriptor, value : bits(size)) => PhysMemRetStatus
begin
    Machine_Store(desc.vaddress[63:56] :: desc.paddress.address, Machine_IgnoredTopBytes(), value);
    return Machine_Succeeded();
end;

func PhysMemTagRead(desc : AddressDescriptor, accdesc : AccessDescriptor) => (PhysMemRetStatus, bits(4))
begin
    return (Machine_Succeeded(), Machine_Tag(desc.paddress.address[55:4]));
end;

func PhysMemTagWrite(desc : AddressDescriptor, accdesc : AccessDescriptor, tag : bits(4)) => PhysMemRetStatus
begin
    Machine_SetTag(desc.paddress.address[55:4], tag);
    return Machine_Succeeded();
end;

func Machine_Succeeded() => PhysMemRetStatus
begin
    var status : PhysMemRetStatus;
    status.statuscode = Fault_None;
    return status;
end;

// One processor, so the local monitor decides. It holds the size and the address of the last exclusive load.
func MarkExclusiveLocal(at : FullAddress, processor : integer, size : integer) begin _Exclusive = size[7:0] :: at.address; end;
func IsExclusiveLocal(at : FullAddress, processor : integer, size : integer) => boolean begin return _Exclusive == size[7:0] :: at.address; end;
func ClearExclusiveLocal(processor : integer) begin _Exclusive = Zeros{64}; end;
func IsExclusiveGlobal(at : FullAddress, processor : integer, size : integer) => boolean begin return TRUE; end;
func AArch64_IsExclusiveVA(address : bits(64), processor : integer, size : integer) => boolean begin return TRUE; end;
func ExclusiveMonitorsStatus() => bit begin return '0'; end;

// A copy or a set does all its work in the main instruction, a byte at a time.
func CPYPreSizeChoice(copy : CPYParams) => integer begin return 0; end;
func CPYPostSizeChoice(copy : CPYParams) => integer begin return 0; end;
func CPYSizeChoice(copy : CPYParams) => integer begin return 1; end;
func SETPreSizeChoice(fill : SETParams) => integer begin return 0; end;
func SETPostSizeChoice(fill : SETParams) => integer begin return 0; end;
func SETSizeChoice(fill : SETParams, granule : integer) => integer begin return granule; end;

func NextInstrAddr{N}() => bits(N) begin return (_PC + 4)[N-1:0]; end;
func ThisInstrLength() => integer begin return 32; end;
func See(page : string) begin Undefined(); end;

// Guarded pages come from translation, so a branch's type has no effect.
accessor BTypeNext() <=> value : bits(2) begin getter return '00'; end; setter pass; end; end;
accessor BTypeCompatible() <=> value : boolean begin getter return TRUE; end; setter pass; end; end;

// The register page moves SVCR as a whole, and leaves the effects of changing its bits to the shared pseudocode.
accessor SVCR() <=> value : bits(64)
begin
    getter return Zeros{62} :: PSTATE.ZA :: PSTATE.SM; end;
    setter SetPSTATE_SM(value[0]); SetPSTATE_ZA(value[1]); end;
end;

func Machine_BeforeInstruction()
begin
    if PSTATE.IL == '1' then AArch64_CheckIllegalState(); end;
end;

// The same as Arm's, with widths that do not depend on the address.
func AArch64_BranchAddr(target : bits(64), el : bits(2)) => bits(64)
begin
    if AddrTop(target, TRUE, el) == 63 then return target; end;
    return if el IN {EL0, EL1} || IsInHost() then SignExtend{64}(target[55:0]) else ZeroExtend{64}(target[55:0]);
end;
