from sagitta.hosts.streamlit.shell import main

main()
