armdb: 1
source: { name: armdb starter set, licence: MIT }

# Two BFloat16 multiply-accumulate instructions. The functions that they call are in the prelude.
instructions:
  - id: bfmlalb_z_zzzi
    name: BFMLALB (indexed)
    brief: Widening BFloat16 multiply-add of the even lanes, by one lane of each segment
    description: >-
      Adds a product of two BFloat16 numbers to each single-precision lane of Zda, and rounds once. One factor is the
      low half of the same 32 bits of Zn. The other is the lane of Zm at the index, counted from the start of the same
      128 bits.
    movprfx: unpredicated
    classes:
      - decode: "let lane : integer = UInt(i3h :: i3l);"
        encodings:
          - name: bfmlalb_z_zzzi_
            mnemonic: BFMLALB
            when: (FEAT_SVE || FEAT_SME) && FEAT_BF16
            mask: 0xffe0f400
            value: 0x64e04000
            fields: { i3h: "20:19", Zm: "18:16", i3l: 11, Zn: "9:5", Zda: "4:0" }
            template: BFMLALB <Zda>.S, <Zn>.H, <Zm>.H[<imm>]
            operands:
              - <Zda> = UInt(Zda)
              - <Zn> = UInt(Zn)
              - <Zm> = UInt(Zm)
              - "<imm> = UInt(i3h :: i3l)"
    execute: |
      CheckSVEEnabled();
      let width : integer{} = CurrentVL();
      let factors = Z{width}(UInt(Zn));
      let scales = Z{width}(UInt(Zm));
      var sums = Z{width}(UInt(Zda));
      for segment = 0 to width DIV 128 - 1 do
          let scale = scales[128 * segment + 16 * lane +: 16];
          for position = 0 to 3 do
              let low = 128 * segment + 32 * position;
              sums[low +: 32] = BFMulAddH(sums[low +: 32], factors[low +: 16], scale, FPCR());
          end;
      end;
      Z{width}(UInt(Zda)) = sums;

  - id: bfmls_za_zzw
    name: BFMLS (multiple vectors)
    brief: BFloat16 multiply-subtract of two lists of vectors from rows of ZA
    description: >-
      Multiplies two lists of vectors lane by lane, takes each product from a lane of ZA, and rounds once. ZA is cut
      into as many equal bands as a list has vectors, and one row of each band changes: row Wv plus the offset, wrapping
      at the end of the band. It needs streaming mode, with ZA enabled.
    classes:
      - name: Lists of two
        decode: "let count : integer = 2;"
        encodings:
          - name: bfmls_za_zzw_2x2_16
            mnemonic: BFMLS
            when: FEAT_SME_B16B16
            mask: 0xffe19c38
            value: 0xc1e01018
            fields: { Zm: "20:17", Rv: "14:13", Zn: "9:6", off3: "2:0" }
            template: BFMLS ZA.H[<Wv>, <offs>{, VGx2}], { <Zn1>.H-<Zn2>.H }, { <Zm1>.H-<Zm2>.H }
            operands:
              - <Wv> = UInt(Rv) + 8
              - <offs> = UInt(off3)
              - <Zn1> = UInt(Zn) * 2
              - <Zn2> = UInt(Zn) * 2 + 1
              - <Zm1> = UInt(Zm) * 2
              - <Zm2> = UInt(Zm) * 2 + 1
      - name: Lists of four
        decode: "let count : integer = 4;"
        encodings:
          - name: bfmls_za_zzw_4x4_16
            mnemonic: BFMLS
            when: FEAT_SME_B16B16
            mask: 0xffe39c78
            value: 0xc1e11018
            fields: { Zm: "20:18", Rv: "14:13", Zn: "9:7", off3: "2:0" }
            template: BFMLS ZA.H[<Wv>, <offs>{, VGx4}], { <Zn1>.H-<Zn4>.H }, { <Zm1>.H-<Zm4>.H }
            operands:
              - <Wv> = UInt(Rv) + 8
              - <offs> = UInt(off3)
              - <Zn1> = UInt(Zn) * 4
              - <Zn4> = UInt(Zn) * 4 + 3
              - <Zm1> = UInt(Zm) * 4
              - <Zm4> = UInt(Zm) * 4 + 3
    execute: |
      CheckStreamingSVEAndZAEnabled();
      let width : integer{} = CurrentVL();
      // ZA has as many rows as a vector has bytes.
      let height = width DIV (8 * count);
      let chosen = (UInt(X{32}(UInt(Rv) + 8)) + UInt(off3)) MOD height;
      for band = 0 to count - 1 do
          let left = Z{width}(UInt(Zn) * count + band);
          let right = Z{width}(UInt(Zm) * count + band);
          var row = ZAvector{width}(band * height + chosen);
          for lane = 0 to width DIV 16 - 1 do
              row[lane *: 16] = BFMulAdd_ZA(row[lane *: 16], BFNeg(left[lane *: 16]), right[lane *: 16], FPCR());
          end;
          ZAvector{width}(band * height + chosen) = row;
      end;
