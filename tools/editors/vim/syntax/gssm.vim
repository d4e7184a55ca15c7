" Syntax of gssm models. The words are those of compiler/syntax/vocabulary.cpp.

if exists("b:current_syntax")
  finish
endif

" Of two matches that start together, the later one wins.
syntax match gssmOperator "[-+*/%\\^'<>=!&|?~]\|\.[*/^]"
syntax match gssmFunction "\<\h\w*\ze\s*("
syntax match gssmDistribution "\%(\~\s*\)\@20<=\h\w*"
syntax match gssmNumber "\%(\.\@1<!\<\d[0-9_]*\%(\.[0-9_]*\)\=\|[[:alnum:]_\])]\@1<!\.\d[0-9_]*\)\%([eE][-+]\=\d[0-9_]*\)\="
syntax match gssmString '"[^"]*"'

syntax keyword gssmBlock functions data transformed parameters model generated quantities
syntax keyword gssmStatement if else for in while break continue return print reject fatal_error profile target
syntax match gssmStatement "\<jacobian\ze\s*+="
syntax match gssmStatement "\%()\s*\)\@20<=T\ze\s*\["
syntax keyword gssmReserved true false repeat until then var struct typedef export auto extern static
syntax keyword gssmReserved complex complex_vector complex_row_vector complex_matrix

syntax keyword gssmType int real vector row_vector matrix array void
syntax keyword gssmType ordered positive_ordered unit_vector simplex sum_to_zero_vector sum_to_zero_matrix
syntax keyword gssmType row_stochastic_matrix column_stochastic_matrix
syntax keyword gssmType cov_matrix corr_matrix cholesky_factor_corr cholesky_factor_cov
syntax match gssmModifier "\%([<,]\s*\)\@20<=\%(lower\|upper\|offset\|multiplier\)\ze\s*==\@!"
syntax match gssmModifier "\<missing\ze\s\+\%(in\>\)\@!\h"

" These words may also name variables. They are types where sizes and a name follow, or among a tuple's members.
let s:manifold = '\<\%(spd\|stiefel\|grassmann\|rotation\)\ze\s*\[\%([^][]\|\[\%([^][]\|\[[^][]*]\)*]\)*]\s*'
execute 'syntax match gssmType "' . s:manifold . '\h"'
execute 'syntax match gssmMemberType "' . s:manifold . '[,)]" contained'
syntax keyword gssmType tuple nextgroup=gssmMembers skipwhite
syntax region gssmMembers matchgroup=gssmBrackets start="(" end=")" contained contains=@gssmCode,gssmMemberType
syntax region gssmBrackets matchgroup=gssmBrackets start="[[(]" end="[])]" contained contains=@gssmCode

syntax match gssmComment "\%(//\|#\).*" contains=@Spell
syntax region gssmComment start="/\*" end="\*/" contains=@Spell
syntax match gssmInclude "#include\>\s*\%(\"[^\"]*\"\|<[^>]*>\|'[^']*'\|\S*\)"

syntax cluster gssmCode contains=gssmOperator,gssmFunction,gssmNumber,gssmType,gssmModifier,gssmBrackets,gssmComment
syntax sync fromstart

highlight default link gssmBlock Structure
highlight default link gssmComment Comment
highlight default link gssmDistribution Function
highlight default link gssmFunction Function
highlight default link gssmInclude Include
highlight default link gssmMemberType gssmType
highlight default link gssmModifier StorageClass
highlight default link gssmNumber Number
highlight default link gssmOperator Operator
highlight default link gssmReserved Error
highlight default link gssmStatement Statement
highlight default link gssmString String
highlight default link gssmType Type

let b:current_syntax = "gssm"
