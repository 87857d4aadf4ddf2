armdb: 1
source: { name: armdb starter set, licence: MIT }

# Four conversions between floating-point formats. The functions that they call are in the prelude.
# M is armdb's name for the bit that is 1 in a merging encoding and 0 in its zeroing twin.
instructions:
  - id: FCVTL_advsimd
    name: FCVTL, FCVTL2
    brief: Widen the floating-point lanes of half an Advanced SIMD vector
    description: >-
      Fills Vd with the lanes of 64 bits of Vn, each converted from half to single precision or from single to double.
      FCVTL takes the low 64 bits, and FCVTL2 the high.
    classes:
      - decode: "let narrow : integer{} = if sz == '1' then 32 else 16;"
        encodings:
          - name: FCVTL_asimdmisc_L
            mnemonic: FCVTL
            when: FEAT_AdvSIMD
            mask: 0xbfbffc00
            value: 0x0e217800
            fields: { Q: 30, sz: 22, Rn: "9:5", Rd: "4:0" }
            template: FCVTL{2} <Vd>.<Ta>, <Vn>.<Tb>
            operands:
              - { symbol: "2", expression: Q, values: ["0", "1 2"] }
              - <Vd> = UInt(Rd)
              - { symbol: <Ta>, expression: sz, values: [0 4S, 1 2D] }
              - <Vn> = UInt(Rn)
              - { symbol: <Tb>, expression: "sz :: Q", values: [00 4H, 01 8H, 10 2S, 11 4S] }
    execute: |
      AArch64_CheckFPAdvSIMDEnabled();
      let wide : integer{} = 2 * narrow;
      let source = V{128}(UInt(Rn));
      var widened = Zeros{128};
      for lane = 0 to 128 DIV wide - 1 do
          widened[lane *: wide] = FPConvert{wide, narrow}(source[64 * UInt(Q) + lane * narrow +: narrow], FPCR());
      end;
      V{128}(UInt(Rd)) = widened;

  - id: fcvtl_mz2_z
    name: FCVTL
    brief: Widen a vector of half-precision lanes into a pair of vectors, even lanes and odd
    description: >-
      Converts every lane of Zn to single precision. The even lanes go to Zd1 and the odd lanes to Zd2. It needs
      streaming mode.
    classes:
      - decode: "let first : integer = UInt(Zd) * 2;"
        encodings:
          - name: fcvtl_mz2_z_
            mnemonic: FCVTL
            when: FEAT_SME_F16F16
            mask: 0xfffffc01
            value: 0xc1a0e001
            fields: { Zn: "9:5", Zd: "4:1" }
            template: FCVTL { <Zd1>.S-<Zd2>.S }, <Zn>.H
            operands:
              - <Zd1> = UInt(Zd) * 2
              - <Zd2> = UInt(Zd) * 2 + 1
              - <Zn> = UInt(Zn)
    execute: |
      CheckStreamingSVEEnabled();
      let width : integer{} = CurrentVL();
      let source = Z{width}(UInt(Zn));
      var widened = Zeros{2 * width};
      for lane = 0 to width DIV 16 - 1 do
          let low = (lane MOD 2) * width + (lane DIVRM 2) * 32;
          widened[low +: 32] = FPConvertSVE{32, 16}(source[lane *: 16], FPCR());
      end;
      Z{width}(first) = widened[0 *: width];
      Z{width}(first + 1) = widened[1 *: width];

  - id: fcvtlt_z_p_z
    name: FCVTLT
    brief: Widen the odd floating-point lanes, under a predicate
    description: >-
      Each active lane of Zd gets the top half of the same bits of Zn, converted to twice the width. The other lanes
      keep their values with /M, and are cleared with /Z.
    classes:
      - name: Half to single
        decode: "let narrow : integer{} = 16;"
        encodings:
          - &fcvtlt_merging
            mnemonic: FCVTLT
            when: FEAT_SVE2 || FEAT_SME
            mask: 0xffffe000
            fields: { M: 19, Pg: "12:10", Zn: "9:5", Zd: "4:0" }
            operands: [<Zd> = UInt(Zd), <Pg> = UInt(Pg), <Zn> = UInt(Zn)]
            name: fcvtlt_z_p_z_h2s
            value: 0x6489a000
            template: FCVTLT <Zd>.S, <Pg>/M, <Zn>.H
          - &fcvtlt_zeroing
            <<: *fcvtlt_merging
            when: FEAT_SVE2p2 || FEAT_SME2p2
            name: fcvtlt_z_p_z_h2sz
            value: 0x6481a000
            template: FCVTLT <Zd>.S, <Pg>/Z, <Zn>.H
      - name: Single to double
        decode: "let narrow : integer{} = 32;"
        encodings:
          - <<: *fcvtlt_merging
            name: fcvtlt_z_p_z_s2d
            value: 0x64cba000
            template: FCVTLT <Zd>.D, <Pg>/M, <Zn>.S
          - <<: *fcvtlt_zeroing
            name: fcvtlt_z_p_z_s2dz
            value: 0x64c3a000
            template: FCVTLT <Zd>.D, <Pg>/Z, <Zn>.S
    execute: |
      CheckSVEEnabled();
      let width : integer{} = CurrentVL();
      let wide : integer{} = 2 * narrow;
      let predicate = P{width DIV 8}(UInt(Pg));
      let source = Z{width}(UInt(Zn));
      var target = Z{width}(UInt(Zd));
      for lane = 0 to width DIV wide - 1 do
          // A predicate has a bit for each byte, and a lane obeys its lowest.
          if predicate[lane * wide DIV 8] == '1' then
              target[lane *: wide] = FPConvertSVE{wide, narrow}(source[lane * wide + narrow +: narrow], FPCR());
          elsif M == '0' then
              target[lane *: wide] = Zeros{wide};
          end;
      end;
      Z{width}(UInt(Zd)) = target;

  - id: fcvt_z_p_z
    name: FCVT
    brief: Convert between half, single and double precision, under a predicate
    description: >-
      Converts each active lane of Zn into the same lane of Zd. A lane is as wide as the wider format, and the narrower
      one lies in its low bits: the bits above are ignored in Zn and cleared in Zd. The other lanes keep their values
      with /M, and are cleared with /Z.
    movprfx: merging
    classes:
      - name: Half to single
        decode: "let given : integer{} = 16; let wanted : integer{} = 32;"
        encodings:
          - &fcvt_merging
            mnemonic: FCVT
            when: FEAT_SVE || FEAT_SME
            mask: 0xffffe000
            fields: { M: 24, Pg: "12:10", Zn: "9:5", Zd: "4:0" }
            operands: [<Zd> = UInt(Zd), <Pg> = UInt(Pg), <Zn> = UInt(Zn)]
            name: fcvt_z_p_z_h2s
            value: 0x6589a000
            template: FCVT <Zd>.S, <Pg>/M, <Zn>.H
          - &fcvt_zeroing
            <<: *fcvt_merging
            when: FEAT_SVE2p2 || FEAT_SME2p2
            name: fcvt_z_p_z_h2sz
            value: 0x649aa000
            template: FCVT <Zd>.S, <Pg>/Z, <Zn>.H
      - name: Half to double
        decode: "let given : integer{} = 16; let wanted : integer{} = 64;"
        encodings:
          - <<: *fcvt_merging
            name: fcvt_z_p_z_h2d
            value: 0x65c9a000
            template: FCVT <Zd>.D, <Pg>/M, <Zn>.H
          - <<: *fcvt_zeroing
            name: fcvt_z_p_z_h2dz
            value: 0x64daa000
            template: FCVT <Zd>.D, <Pg>/Z, <Zn>.H
      - name: Single to half
        decode: "let given : integer{} = 32; let wanted : integer{} = 16;"
        encodings:
          - <<: *fcvt_merging
            name: fcvt_z_p_z_s2h
            value: 0x6588a000
            template: FCVT <Zd>.H, <Pg>/M, <Zn>.S
          - <<: *fcvt_zeroing
            name: fcvt_z_p_z_s2hz
            value: 0x649a8000
            template: FCVT <Zd>.H, <Pg>/Z, <Zn>.S
      - name: Single to double
        decode: "let given : integer{} = 32; let wanted : integer{} = 64;"
        encodings:
          - <<: *fcvt_merging
            name: fcvt_z_p_z_s2d
            value: 0x65cba000
            template: FCVT <Zd>.D, <Pg>/M, <Zn>.S
          - <<: *fcvt_zeroing
            name: fcvt_z_p_z_s2dz
            value: 0x64dae000
            template: FCVT <Zd>.D, <Pg>/Z, <Zn>.S
      - name: Double to half
        decode: "let given : integer{} = 64; let wanted : integer{} = 16;"
        encodings:
          - <<: *fcvt_merging
            name: fcvt_z_p_z_d2h
            value: 0x65c8a000
            template: FCVT <Zd>.H, <Pg>/M, <Zn>.D
          - <<: *fcvt_zeroing
            name: fcvt_z_p_z_d2hz
            value: 0x64da8000
            template: FCVT <Zd>.H, <Pg>/Z, <Zn>.D
      - name: Double to single
        decode: "let given : integer{} = 64; let wanted : integer{} = 32;"
        encodings:
          - <<: *fcvt_merging
            name: fcvt_z_p_z_d2s
            value: 0x65caa000
            template: FCVT <Zd>.S, <Pg>/M, <Zn>.D
          - <<: *fcvt_zeroing
            name: fcvt_z_p_z_d2sz
            value: 0x64dac000
            template: FCVT <Zd>.S, <Pg>/Z, <Zn>.D
    execute: |
      CheckSVEEnabled();
      let width : integer{} = CurrentVL();
      let wide : integer{} = Max(given, wanted);
      let predicate = P{width DIV 8}(UInt(Pg));
      let source = Z{width}(UInt(Zn));
      var target = Z{width}(UInt(Zd));
      for lane = 0 to width DIV wide - 1 do
          // A predicate has a bit for each byte, and a lane obeys its lowest.
          if predicate[lane * wide DIV 8] == '1' then
              let converted = FPConvertSVE{wanted, given}(source[lane * wide +: given], FPCR());
              target[lane *: wide] = ZeroExtend{wide}(converted);
          elsif M == '0' then
              target[lane *: wide] = Zeros{wide};
          end;
      end;
      Z{width}(UInt(Zd)) = target;
