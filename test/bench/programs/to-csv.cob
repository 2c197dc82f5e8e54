      * to-csv RECORDS CSV TABLE: accounts as CSV. TABLE holds the
      * ASCII of each EBCDIC code. Looking codes up in it is several
      * times as quick as INSPECT CONVERTING.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. TO-CSV.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT ACCOUNTS ASSIGN TO ACCOUNTS-PATH.
           SELECT CSV ASSIGN TO CSV-PATH ORGANIZATION LINE SEQUENTIAL.
           SELECT CODES ASSIGN TO CODES-PATH.
       DATA DIVISION.
       FILE SECTION.
       FD  ACCOUNTS.
       COPY "ledger.cpy".
       FD  CSV RECORD VARYING FROM 1 TO 250 DEPENDING ON LINE-LENGTH.
       01  CSV-LINE                PIC X(250).
       FD  CODES.
       01  CODES-RECORD            PIC X(256).
       WORKING-STORAGE SECTION.
       01  ACCOUNTS-PATH           PIC X(1000).
       01  CSV-PATH                PIC X(1000).
       01  CODES-PATH              PIC X(1000).
       01  CODE-TABLE.
           05  TRANSLATED          PIC X OCCURS 256.
       01  LINE-LENGTH             BINARY-LONG.
       01  NEXT-AT                 BINARY-LONG.
       01  AT-END                  PIC X VALUE "N".
       01  CELL                    PIC X(34).
       01  NEEDS-QUOTES            PIC X.
       01  QUOTE-MARK              PIC X VALUE '"'.
       01  CELL-END                INDEX.
       01  I                       INDEX.
       01  CENTURY                 PIC XX.
       01  SHOWN-NUMBER            PIC Z(9)9.
       01  SHOWN-CREDIT            PIC -(7)9.99.
       01  SHOWN-BALANCE           PIC -(9)9.99.
       01  SHOWN-RATE              PIC 9.9(4).
       01  SHOWN-POSTINGS          PIC -(4)9.
       01  SHOWN-TURNOVER          PIC -(7)9.99.
       PROCEDURE DIVISION.
           ACCEPT ACCOUNTS-PATH FROM ARGUMENT-VALUE
           ACCEPT CSV-PATH FROM ARGUMENT-VALUE
           ACCEPT CODES-PATH FROM ARGUMENT-VALUE
           OPEN INPUT CODES ACCOUNTS OUTPUT CSV
           READ CODES INTO CODE-TABLE
           MOVE 1 TO NEXT-AT
           STRING X"EFBBBF" "number,holder,opened,credit,street,"
               "balance,rate,postings,turnover" X"0D"
               DELIMITED BY SIZE INTO CSV-LINE POINTER NEXT-AT
           PERFORM WRITE-LINE
           PERFORM UNTIL AT-END = "Y"
               READ ACCOUNTS
                   AT END MOVE "Y" TO AT-END
                   NOT AT END PERFORM WRITE-ACCOUNT
               END-READ
           END-PERFORM
           CLOSE CODES ACCOUNTS CSV
           STOP RUN.

       WRITE-ACCOUNT.
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 85
               MOVE TRANSLATED (FRONT-CODE (I) + 1)
                   TO FRONT-CHARACTERS (I:1)
           END-PERFORM
           MOVE ACCOUNT-NUMBER TO SHOWN-NUMBER
           MOVE CREDIT-LINE TO SHOWN-CREDIT
           MOVE BALANCE TO SHOWN-BALANCE
           MOVE RATE TO SHOWN-RATE
           MOVE POSTINGS TO SHOWN-POSTINGS
           MOVE TURNOVER TO SHOWN-TURNOVER
           IF OPENED-YY < "50"
               MOVE "20" TO CENTURY
           ELSE
               MOVE "19" TO CENTURY
           END-IF
           MOVE 1 TO NEXT-AT
           STRING FUNCTION TRIM (SHOWN-NUMBER) ","
               DELIMITED BY SIZE INTO CSV-LINE POINTER NEXT-AT
           MOVE HOLDER TO CELL
           PERFORM ADD-TEXT
           STRING "," CENTURY OPENED-YY "-" OPENED-MM "-" OPENED-DD
               "," FUNCTION TRIM (SHOWN-CREDIT) ","
               DELIMITED BY SIZE INTO CSV-LINE POINTER NEXT-AT
           MOVE STREET TO CELL
           PERFORM ADD-TEXT
           STRING "," FUNCTION TRIM (SHOWN-BALANCE) "," SHOWN-RATE
               "," FUNCTION TRIM (SHOWN-POSTINGS)
               "," FUNCTION TRIM (SHOWN-TURNOVER) X"0D"
               DELIMITED BY SIZE INTO CSV-LINE POINTER NEXT-AT
           PERFORM WRITE-LINE.

       ADD-TEXT.
           PERFORM VARYING CELL-END FROM 34 BY -1
               UNTIL CELL-END = 0 OR CELL (CELL-END:1) NOT = " "
               CONTINUE
           END-PERFORM
           MOVE "N" TO NEEDS-QUOTES
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > CELL-END
               IF CELL (I:1) = "," OR QUOTE-MARK
                   MOVE "Y" TO NEEDS-QUOTES
               END-IF
           END-PERFORM
           IF NEEDS-QUOTES = "Y"
               PERFORM ADD-QUOTE
           END-IF
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > CELL-END
               IF CELL (I:1) = QUOTE-MARK
                   PERFORM ADD-QUOTE
               END-IF
               MOVE CELL (I:1) TO CSV-LINE (NEXT-AT:1)
               ADD 1 TO NEXT-AT
           END-PERFORM
           IF NEEDS-QUOTES = "Y"
               PERFORM ADD-QUOTE
           END-IF.

       ADD-QUOTE.
           MOVE QUOTE-MARK TO CSV-LINE (NEXT-AT:1)
           ADD 1 TO NEXT-AT.

       WRITE-LINE.
           MOVE NEXT-AT TO LINE-LENGTH
           SUBTRACT 1 FROM LINE-LENGTH
           WRITE CSV-LINE.
