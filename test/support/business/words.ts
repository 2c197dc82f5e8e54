// Words for invented business records.
const list = (words: string) => words.trim().split(/,\s*/);

export const FIRST_NAMES = list(`Al, Ann, Bo, Carl, Dora, Elizabeth, Frank, Gudrun, Hans, Ingrid, James, Karin, Lars,
  Mary Jo, Nils, Olga, Pierre, Quentin, Rosa, Sven, Theodore, Ursula, Victor, Wanda, Yusuf, Zoe, Christopher, Amelia,
  Benjamin, Chloe, Dmitri, Eve, Fatima, George, Hiro, Ian, Josephine, Kim, Leonard, Margaret, Ned, Patricia, Ravi, Sam`);

export const SURNAMES = list(`Abel, Andersson, Baker, Brown, Castellanos, De Vries, Dubois, Eriksen, Fischer, Garcia,
  Hansen, Ito, Jones, Kowalski, Lee, MacDonald, Miller, Ng, O'Brien, Petersen, Quinn, Rossi, Schmidt, Smith, Taylor,
  Underwood, Van der Berg, White, Young, Zimmermann, Lloyd-Evans, Nakamura, Fox, Richardson, Patel, Moreau, Hill, Koch`);

export const PLACES = list(`Oslo, Rome, Paris, Boston, Denver, New York, San Francisco, Salt Lake City, Amsterdam, Ely,
  Apeldoorn, Stockholm, Chicago, Los Angeles, Port Arthur, Springfield, Newcastle, Perth, Toronto, Kiel, Lake Charles,
  West Haven, Birmingham, Dallas, Reno, Minneapolis, Cape Town, St. Louis, Hamburg, Albany, North Bergen, Tulsa`);

export const STATES = list("NY, CA, TX, FL, IL, OH, PA, MI, GA, NC, VA, WA, MA, AZ, CO, MN, OR, UT, NV, AL, KS, VT");
export const STREET_KINDS = list("Street, St, Road, Rd, Avenue, Ave, Lane, Drive, Way, Court, Square, Crescent, Blvd");
export const COMPANY_KINDS = list("Inc., Ltd, & Sons, GmbH, Corp, Co., Group, LLC, AB, Bank, Trading, and Partners");

export const WORDS = list(`steel, bolt, paper, blue, large, office, chair, payment, for, of, the, and, monthly, fee,
  interest, refund, order, cable, pump, valve, standard, service, to, cash, credit, repair, small, box, set, oil, filter,
  insurance, transfer, goods, returned, item, special, frame, copper, wire, annual, charge, in, stock, manager, clerk`);

export const CODE_SETS = [
  "USD, EUR, GBP, CHF, SEK, NOK, JPY, CAD, ZAR",
  "USA, CAN, MEX, GBR, DEU, FRA, AUS",
  "US, GB, DE, FR, NL, SE",
  "CR, DR",
  "EA, KG, BX, LB, M, PK",
  "Mr, Mrs, Ms, Dr, Miss",
  "Open, Closed, Pending, Hold",
  "Active, Inactive",
  "Savings, Checking, Loan, Mortgage, Deposit",
  "North, South, East, West",
  "Cash, Card, Cheque, Direct debit, Wire",
  "Sales, Admin, Finance, Works, Research, IT",
  "Yes, No",
  "A1, A2, B1, B2, C3",
  "Batch, Online, Teller, ATM",
].map(list);

export const FLAG_SETS = list("YN, YN, YN, NY, MF, AI, CD, 01, 012, 123, ABC, ACDX, PS, TF, SMWD, Y , X , * , RWN");
export const MONTHS = list("JAN, FEB, MAR, APR, MAY, JUN, JUL, AUG, SEP, OCT, NOV, DEC");
