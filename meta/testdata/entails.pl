% A theory read classically.

classical((in(hall) ; in(lab))) :- awake.
classical(\+ in(attic)).
awake.
same(X, X).
false :- in(X), dark(X).

%? ?- theory(_T), entails(_T, in(_), Which).
%> Which = [in(hall), in(lab)]
%? depth-first ?- theory(_T), add(_T, dark(hall), _U), entails(_U, in(lab), Which).
%> Which = [in(lab)]
%? ?- theory(_T), entails(_T, \+ in(attic), Which), \+ entails(_T, in(lab), _), \+ entails(_T, \+ in(lab), _).
%> Which = [\+ in(attic)]
%? ?- theory(_T), entails(_T, same(f(_), _), [same(_A, _B)]), _A == _B, _A = f(_C), var(_C).
%> true
%? ?- theory(_T), catch(entails(_T, _, _), error(E, _), true).
%> E = instantiation_error
