%{
#include <stdio.h>
%}
%token NUM
%token POWER "**"
%start e
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEGATIVE
%right POWER
%%
e : e '<' e { $$ = $1 < $3; }
  | e '+' e { $$ = $1 + $3; }
  | e '-' e { $$ = $1 - $3; }
  | e '*' e { $$ = $1 * $3; }
  | e "**" e
  | '-' e %prec NEGATIVE
  | '(' maybe ')'
  | NUM ;
maybe : %empty | e ;
%%
int main(void) { return yyparse(); }
