      * from-csv CSV RECORDS TABLE: the reverse of to-csv. TABLE holds
      * the EBCDIC of each ASCII code.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. FROM-CSV.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT CSV ASSIGN TO CSV-PATH ORGANIZATION LINE SEQUENTIAL.
           SELECT ACCOUNTS ASSIGN TO ACCOUNTS-PATH.
           SELECT CODES ASSIGN TO CODES-PATH.
       DATA DIVISION.
       FILE SECTION.
       FD  CSV RECORD VARYING FROM 1 TO 250 DEPENDING ON LINE-LENGTH.
       01  CSV-LINE                PIC X(250).
       FD  ACCOUNTS.
       COPY "ledger.cpy".
       FD  CODES.
       01  CODES-RECORD            PIC X(256).
       WORKING-STORAGE SECTION.
       01  CSV-PATH                PIC X(1000).
       01  ACCOUNTS-PATH           PIC X(1000).
       01  CODES-PATH              PIC X(1000).
       01  CODE-TABLE.
           05  TRANSLATED          PIC X OCCURS 256.
       01  LINE-LENGTH             BINARY-LONG.
       01  AT-END                  PIC X VALUE "N".
       01  CELL                    PIC X(34).
       01  IN-QUOTES               PIC X.
       01  QUOTE-MARK              PIC X VALUE '"'.
       01  NEXT-AT                 INDEX.
       01  CELL-END                INDEX.
       01  I                       INDEX.
       PROCEDURE DIVISION.
           ACCEPT CSV-PATH FROM ARGUMENT-VALUE
           ACCEPT ACCOUNTS-PATH FROM ARGUMENT-VALUE
           ACCEPT CODES-PATH FROM ARGUMENT-VALUE
           OPEN INPUT CODES CSV OUTPUT ACCOUNTS
           READ CODES INTO CODE-TABLE
           READ CSV
           PERFORM UNTIL AT-END = "Y"
               READ CSV
                   AT END MOVE "Y" TO AT-END
                   NOT AT END PERFORM WRITE-ACCOUNT
               END-READ
           END-PERFORM
           CLOSE CODES CSV ACCOUNTS
           STOP RUN.

       WRITE-ACCOUNT.
           SET NEXT-AT TO 1
           PERFORM TAKE-CELL
           MOVE FUNCTION NUMVAL (CELL (1:CELL-END)) TO ACCOUNT-NUMBER
           PERFORM TAKE-CELL
           MOVE CELL TO HOLDER
           PERFORM TAKE-CELL
           MOVE CELL (3:2) TO OPENED-YY
           MOVE CELL (6:2) TO OPENED-MM
           MOVE CELL (9:2) TO OPENED-DD
           PERFORM TAKE-CELL
           MOVE FUNCTION NUMVAL (CELL (1:CELL-END)) TO CREDIT-LINE
           PERFORM TAKE-CELL
           MOVE CELL TO STREET
           PERFORM TAKE-CELL
           MOVE FUNCTION NUMVAL (CELL (1:CELL-END)) TO BALANCE
           PERFORM TAKE-CELL
           MOVE FUNCTION NUMVAL (CELL (1:CELL-END)) TO RATE
           PERFORM TAKE-CELL
           MOVE FUNCTION NUMVAL (CELL (1:CELL-END)) TO POSTINGS
           PERFORM TAKE-CELL
           MOVE FUNCTION NUMVAL (CELL (1:CELL-END)) TO TURNOVER
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 85
               MOVE TRANSLATED (FRONT-CODE (I) + 1)
                   TO FRONT-CHARACTERS (I:1)
           END-PERFORM
           WRITE ACCOUNT.

      * UNSTRING knows no quotation marks.
       TAKE-CELL.
           MOVE SPACES TO CELL
           MOVE "N" TO IN-QUOTES
           SET CELL-END TO 0
           PERFORM UNTIL NEXT-AT > LINE-LENGTH
                   OR (CSV-LINE (NEXT-AT:1) = "," AND IN-QUOTES = "N")
               EVALUATE TRUE
                   WHEN CSV-LINE (NEXT-AT:1) NOT = QUOTE-MARK
                       PERFORM TAKE-CHARACTER
                   WHEN IN-QUOTES = "N"
                       MOVE "Y" TO IN-QUOTES
                   WHEN CSV-LINE (NEXT-AT + 1:1) = QUOTE-MARK
                       PERFORM TAKE-CHARACTER
                       SET NEXT-AT UP BY 1
                   WHEN OTHER
                       MOVE "N" TO IN-QUOTES
               END-EVALUATE
               SET NEXT-AT UP BY 1
           END-PERFORM
           SET NEXT-AT UP BY 1.

       TAKE-CHARACTER.
           SET CELL-END UP BY 1
           MOVE CSV-LINE (NEXT-AT:1) TO CELL (CELL-END:1).
