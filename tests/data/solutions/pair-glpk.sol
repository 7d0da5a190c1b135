Problem:    
Rows:       26
Columns:    15 (11 integer, 11 binary)
Non-zeros:  82
Status:     INTEGER OPTIMAL
Objective:  g = 0.1818181818 (MINimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 one_primary(a)
                                   1             1             = 
     2 one_primary(b)
                                   1             1             = 
     3 finish(a,p,d.1)
                                  -2                           0 
     4 finish(b,p,d.1)
                                   0                           0 
     5 before(a,p,d.1,b,p)
                             9.00045                     9.00045 
     6 after(a,p,d.1,b,p)
                             6.00015                      6.0003 
     7 chosen(a,p,d.1,a,p)
                                   0                           0 
     8 started(a,p,d.1,a,p)
                              6.0003                      6.0003 
     9 unfinished(a,p,d.1,a,p)
                              5.0003                     6.00015 
    10 waiting(a,p,d.1,a,p)
                                   0                     6.00015 
    11 ended(a,p,d.1,a,p)
                                   1                     3.00015 
    12 chosen(b,p,d.1,a,p)
                                  -1                           0 
    13 started(b,p,d.1,a,p)
                             4.00015                      6.0003 
    14 unfinished(b,p,d.1,a,p)
                             0.00015                     6.00015 
    15 waiting(b,p,d.1,a,p)
                              5.0003                     6.00015 
    16 ended(b,p,d.1,a,p)
                                   3                     3.00015 
    17 chosen(a,p,d.1,b,p)
                                  -1                           0 
    18 started(a,p,d.1,b,p)
                             2.00015                      6.0003 
    19 unfinished(a,p,d.1,b,p)
                             3.00015                     6.00015 
    20 waiting(a,p,d.1,b,p)
                             4.00015                     6.00015 
    21 ended(a,p,d.1,b,p)
                             3.00015                     3.00015 
    22 chosen(b,p,d.1,b,p)
                                   0                           0 
    23 started(b,p,d.1,b,p)
                              6.0003                      6.0003 
    24 unfinished(b,p,d.1,b,p)
                              4.0003                     6.00015 
    25 waiting(b,p,d.1,b,p)
                                   0                     6.00015 
    26 ended(b,p,d.1,b,p)
                                   2                     3.00015 

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 T                           3             0             3 
     2 constant                    1             1             = 
     3 x(a,p,d.1)   *              1             0             1 
     4 x(b,p,d.1)   *              1             0             1 
     5 t(a,p)                      0             0             3 
     6 t(b,p)                      1             0             3 
     7 o(a,p,b,p)   *              1             0             1 
     8 r(a,p,d.1,a,p)
                    *              1             0             1 
     9 w(a,p,d.1,a,p)
                    *              0             0             1 
    10 r(b,p,d.1,a,p)
                    *              0             0             1 
    11 w(b,p,d.1,a,p)
                    *              1             0             1 
    12 r(a,p,d.1,b,p)
                    *              0             0             1 
    13 w(a,p,d.1,b,p)
                    *              0             0             1 
    14 r(b,p,d.1,b,p)
                    *              1             0             1 
    15 w(b,p,d.1,b,p)
                    *              0             0             1 

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
