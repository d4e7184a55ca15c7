autocmd BufNewFile,BufRead *.gssm setfiletype gssm
