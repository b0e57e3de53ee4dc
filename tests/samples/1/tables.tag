% vaux TAG lexicon, format 1

family f-N0VN1p2N2_36DT = N0 V N1 Prép N2;
    [T_passive=+] = [passif par];
    [T_Prep_N2hum_Ppv_lui=+] = Prép N2hum = Ppv =: lui;
    [T_N0_V_N2_E_de_N1=+] = N0 V N2 (E+de N1);

"36DT_1" = f-N0VN1p2N2_36DT;
    [xxx] = /prêter/, [yyy2] = /à/;
    [T_N0_V_N2_E_de_N1=-];
    N0:cat= np;
    N0:sort= hum;
    N1:cat= np;
    N1:sort= non_hum;
    N2:cat= np;
    N2:sort= hum,non_hum;;
