grammar Sums;
file : e EOF ;
e : <assoc=right> e '^' e # Power | left=e '*' e # Product | e '+' e # Sum | INT # Number ;
INT : DIGIT+ ;
fragment DIGIT : [0-9] ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
SPACE : [ \t\r\n]+ -> skip ;
