/** The ISO 8859-1 code of every EBCDIC code in turn, 32 a row. */
export const CODE_PAGE_037: string = `
  000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f
  80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a
  20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac
  2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22
  d8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4
  b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7
  7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff
  5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f
`;

/** Every other page, as an earlier one with some codes changed: two hex digits, and then the character. */
// prettier-ignore
export const OTHER_CODE_PAGES: readonly (readonly [page: number, base: number, changes: string])[] = [
  [273, 37, "43{ 4aÄ 4f! 59~ 5aÜ 5f^ 63[ 6aö 7c§ a1ß b0¢ b5@ ba¬ bb| c0ä cc¦ d0ü dc} e0Ö ec\\ fc]"],
  [277, 37, "47} 4a# 4f! 5a¤ 5bÅ 5f^ 67$ 6aø 70¦ 7bÆ 7cØ 80@ 9c{ 9e[ 9f] a1ü b0¢ ba¬ bb| c0æ d0å dc~"],
  [278, 37, "43{ 47} 4a§ 4f! 51` 5a¤ 5bÅ 5f^ 63# 67$ 6aö 79é 7bÄ 7cÖ 9f] a1ü b0¢ b5[ ba¬ bb| c0ä cc¦ d0å dc~ ec@"],
  [280, 37, "44{ 48\\ 4a° 4f! 51] 54} 58~ 5aé 5f^ 6aò 79ù 7b£ 7c§ 90[ a1ì b0¢ b1# b5@ ba¬ bb| c0à cd¦ d0è dd` e0ç"],
  [284, 37, "49¦ 4a[ 5a] 69# 6añ 7bÑ a1¨ b0¢ ba^ bb! bd~"],
  [285, 37, "4a$ 5b£ a1‾ b0¢ b1[ ba^ bc~"],
  [297, 37, "44@ 48\\ 4a° 4f! 51{ 54} 5a§ 5f^ 6aù 79µ 7b£ 7cà 90[ a0` a1¨ b0¢ b1# b5] ba¬ bb| bd~ c0é d0è dd¦ e0ç"],
  [500, 37, "4a[ 4f! 5a] 5f^ b0¢ ba¬ bb|"],
  [871, 37, "4aþ 4f! 5aÆ 5fÖ 79ð 7cÐ 8c` 8e{ 9c} 9e] a1ö ac@ ae[ b0¢ ba¬ bb| be\\ c0Þ cc~ d0æ e0´ ec^"],
  [1047, 37, "5f^ ad[ b0¬ baÝ bb¨ bd]"],
  [1140, 37, "9f€"],
  [1141, 273, "9f€"],
  [1142, 277, "5a€"],
  [1143, 278, "5a€ 71\\ e0É"],
  [1144, 280, "9f€"],
  [1145, 284, "9f€"],
  [1146, 285, "9f€ a1¯"],
  [1147, 297, "9f€"],
  [1148, 500, "9f€"],
  [1149, 871, "4aÞ 9f€ c0þ"],
];
