      * An account of 100 bytes, in EBCDIC. csv-rows.ts has its layout.
       01  ACCOUNT.
           05  FRONT-CHARACTERS.
               10  ACCOUNT-NUMBER  PIC 9(10).
               10  HOLDER          PIC X(26).
               10  OPENED.
                   15  OPENED-YY   PIC XX.
                   15  OPENED-MM   PIC XX.
                   15  OPENED-DD   PIC XX.
               10  CREDIT-LINE     PIC S9(7)V99.
               10  STREET          PIC X(34).
           05  FILLER REDEFINES FRONT-CHARACTERS.
               10  FRONT-CODE      BINARY-CHAR UNSIGNED OCCURS 85.
           05  BALANCE             PIC S9(9)V99 COMP-3.
           05  RATE                PIC 9V9(4) COMP-3.
           05  POSTINGS            PIC S9(4) COMP.
           05  TURNOVER            PIC S9(7)V99 COMP.
