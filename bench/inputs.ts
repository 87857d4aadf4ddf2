export const shared = (path: string): string => `../shared/${path}`;

export const RELEASES = [
  shared("releases/SysReg_xml_A_profile-2025-03.tar.gz"),
  shared("releases/ISA_A64_xml_A_profile-2025-09_ASL1.tar.gz"),
];
