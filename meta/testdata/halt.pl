% A status other than 0 says that the program went wrong.
%? ?- halt(0).
%> true
%? ?- halt(1).
%> error: the program halted with status 1

% A halt before the first answer is not a no.
%? ?- X = 1, halt.
%> limit
%? ?- X = 1 ; halt.
%> X = 1
%> ...
